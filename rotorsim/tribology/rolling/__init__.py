"""Rolling contacts: Hertz, their oil film, friction and life."""

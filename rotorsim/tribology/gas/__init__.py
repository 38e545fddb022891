"""Gas films: journals, spiral grooves and fed bearings."""

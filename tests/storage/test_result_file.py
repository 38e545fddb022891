import gc
import pickle

import h5py
import numpy as np
import pytest
import xarray

import rotorsim as rs

SHORT = {"run.duration": "20 ms", "run.speed": ["50000 rpm", "60000 rpm"]}


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return rs.simulate(rs.load("turbocharger", SHORT), tmp_path_factory.mktemp("run") / "r.h5")


def test_plain_hdf5_with_every_signal_on_the_grid(result):
    with h5py.File(result.path) as file:
        assert (file.attrs["format"], file.attrs["status"]) == (1, "complete")
        assert file["time"][:] == pytest.approx(np.linspace(0, 0.02, 1001), abs=1e-17)
        assert file["time"][-1] == 0.02
        items = []
        file.visititems(lambda _, item: items.append(item))
        for dataset in (item for item in items if isinstance(item, h5py.Dataset)):
            assert dataset.shape == (1001,)
            assert dataset.attrs["units"] and dataset.attrs["long_name"]
    assert [path.name for path in result.path.parent.iterdir()] == ["r.h5"]


def test_xarray_reads_it(result):
    with xarray.open_datatree(result.path) as tree:
        signal = tree["damper/film/eccentricity"]
        assert signal.dims == ("time",)
        assert np.array_equal(signal, result["damper/film/eccentricity"])


def test_the_stored_model_repeats_the_run(result):
    again = rs.simulate(result.model)
    assert np.array_equal(again["probe/turbine_nose/y"], result["probe/turbine_nose/y"])


def test_the_total_loss_is_the_sum_of_its_sources(result):
    parts = ("bearing/compressor_side", "bearing/turbine_side", "damper/film", "shaft")
    assert result["loss_power"] == pytest.approx(sum(result[f"{p}/loss_power"] for p in parts))


def test_peaks_come_with_their_speed(result):
    summary = pickle.loads(pickle.dumps(result)).summary()
    for path, pick in (("hertz_pressure_inner", np.argmax), ("film_min_outer", np.argmin)):
        peak, values = (
            summary[f"bearing/turbine_side/{path}"],
            result[f"bearing/turbine_side/{path}"],
        )
        assert (peak.value, peak.speed) == (values[pick(values)], result["speed"][pick(values)])
    assert min(peak.speed for peak in result.summary(above="58000 rpm").peaks) > 6073
    with pytest.raises(rs.InputError, match="never reaches 70000 rpm"):
        result.summary(above="70000 rpm")


def test_amplitude_is_that_of_the_orbit_whatever_the_sag():
    model = rs.load("jeffcott", {"gravity": 9.81, "run.duration": "30 s"})
    peak = rs.simulate(model).summary()["probe/disc/amplitude"]
    assert peak.value == pytest.approx(199e-6, rel=0.01)
    assert peak.speed * 30 / np.pi == pytest.approx(2662, rel=0.02)


def test_a_missing_signal_lists_the_others(result):
    for wrong in ("probe/compresor_nose/x", "probe", ""):
        with pytest.raises(rs.InputError, match="damper/film/eccentricity"):
            result[wrong]


def test_files_that_are_no_result_are_told_apart(tmp_path, result):
    (tmp_path / "text").write_text("format = 1")
    h5py.File(tmp_path / "other", "w").close()
    (tmp_path / "cut").write_bytes(result.path.read_bytes()[:5000])
    causes = {"text": "not HDF5", "other": "no result", "cut": "damaged", "none": "no such"}
    for name, cause in causes.items():
        with pytest.raises(rs.InputError, match=cause):
            rs.open_result(tmp_path / name)


def test_a_result_whose_file_was_replaced_says_so(tmp_path):
    first = rs.simulate(rs.load("jeffcott", {"run.duration": 0.1}), tmp_path / "r.h5")
    rs.simulate(rs.load("jeffcott", {"run.duration": 0.2}), tmp_path / "r.h5", force=True)
    with pytest.raises(rs.InputError, match="another run"):
        first["time"]


def test_a_temporary_file_goes_with_its_result():
    result = rs.simulate(rs.load("jeffcott", {"run.duration": 0.1}))
    folder = result.path.parent
    del result
    gc.collect()
    assert not folder.exists()


def test_an_output_larger_than_the_disk_is_refused(tmp_path):
    with pytest.raises(rs.InputError, match="free on its disk"):
        rs.simulate(rs.load("turbocharger", {"run.duration": "1e9 s"}), tmp_path / "r.h5")
    assert not list(tmp_path.iterdir())


def test_a_probe_afterwards_follows_the_shear_of_a_long_thick_element():
    """An overhang's weight hangs on a shear force, which tilts its axis but not its sections."""
    model = rs.Model(
        shaft={"sections": [{"length": 0.05, "diameter": 0.05, "elements": 1}]},
        bearing={"root": {"type": "clamped", "at": 0.0}},
        wheel={"tip": {"at": 0.05, "mass": 100}},
        probe={"near": {"at": 0.01}},
        run={"speed": "0 rpm", "duration": "1 ms"},
    )
    result = rs.simulate(model.replace({"probe": {}}))
    expected = rs.simulate(model)["probe/near/y"]
    assert result.probe(0.01)[1] == pytest.approx(expected, abs=0.01 * np.abs(expected).max())

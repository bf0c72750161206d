"""A sweep never mixes the results of two revisions of a model, and never waits in silence."""

import json
import os
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from joints_for_tests import ALUMINIUM, EPOXY, joint

from bondline import ElasticPlasticLaw, InputError, example_case, load_sweep, sweep
from bondline.comparisons.sweeps import cluster
from bondline.comparisons.sweeps.point import why_outdated
from bondline.reports.output_folder import write_files

ON_THIS_MACHINE = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "processes": False}


def swept(case, folder, **options):
    with ThreadPoolExecutor(1) as executor:
        vary = {"overlap_ratio": [7, 8]}
        return sweep(case, vary, folder, models="hart-smith", executor=executor, tol=0.05, **options)


def as_stored_by(folder, **revision):
    """Marks the first point, and gives it the revisions of another release."""
    path = folder / "points" / "000000.json"
    record = {key: value for key, value in json.loads(path.read_text()).items() if "revision" not in key}
    record["rows"][1]["peak_shear"] = -999
    path.write_text(json.dumps(record | revision))


@pytest.mark.parametrize(
    ("case", "revision", "is_outdated"),
    [
        (joint(adhesive=(0.2, EPOXY, ElasticPlasticLaw(shear_yield=30)), tension=20), {}, True),
        (joint(lower=(3.2, ALUMINIUM)), {"revision": 2}, False),
        (joint(lower=(3.2, ALUMINIUM)), {}, True),
        (joint(), {}, False),
        (joint(), {"revisions": {"hart-smith": 99}}, True),
    ],
)
def test_only_the_points_that_a_change_affects_are_solved_again(case, revision, is_outdated, tmp_path):
    fresh = list(swept(case, tmp_path).rows())
    as_stored_by(tmp_path, **revision)
    old = list(load_sweep(tmp_path).rows())
    assert any("hart-smith" in each for each in load_sweep(tmp_path).warnings) == is_outdated
    assert list(swept(case, tmp_path).rows()) == (fresh if is_outdated else old)
    if is_outdated:
        assert list(load_sweep(tmp_path / "previous-1").rows()) == old[:2]


class AnotherRelease(ThreadPoolExecutor):
    def submit(self, task):
        return super().submit(lambda: [record | {"revisions": {"fem": 2}} for record in task()])


def test_a_worker_of_another_release_stops_the_sweep(tmp_path):
    with AnotherRelease(1) as executor, pytest.raises(InputError, match="another release of bondline"):
        sweep(joint(), {"overlap_ratio": [7, 8]}, tmp_path, models="hart-smith", executor=executor, tol=0.05)
    assert not list(load_sweep(tmp_path).rows())


def test_a_cluster_with_no_worker_is_not_waited_on_in_silence(run, caplog):
    with LocalCluster(n_workers=0, protocol="tcp", **ON_THIS_MACHINE) as empty:
        options = ("--vary", "overlap_ratio=5", "--out", "out", "--wait", "0.2")
        result = run("sweep", "boron-lap", *options, "--scheduler", empty.scheduler_address)
        assert result.status == 2
        assert "it has no worker" in result.err
        caplog.clear()
        with Client(empty) as client:
            cluster.check_cluster(client.get_executor())
        assert "has no worker" in caplog.text


def test_a_worker_with_another_python_is_named(monkeypatch):
    with LocalCluster(n_workers=1, protocol="tcp", **ON_THIS_MACHINE) as local, Client(local) as client:
        cluster.check_cluster(client.get_executor())
        versions = client.get_versions()
        next(iter(versions["workers"].values()))["packages"]["python"] = "3.9.1.final.0"
        monkeypatch.setattr(client, "get_versions", lambda: versions)
        with pytest.raises(InputError, match=r"has python 3\.9"):
            cluster.check_cluster(client.get_executor())


def test_a_file_that_will_not_move_leaves_its_folder_as_it_was(tmp_path, monkeypatch):
    write_files(tmp_path, dict.fromkeys("abc", b"old"))
    move = os.replace

    def refuse_the_second(old, new):
        if old == tmp_path / "b":
            raise PermissionError(13, "The file is open in another program")
        move(old, new)

    monkeypatch.setattr(os, "replace", refuse_the_second)
    with pytest.raises(PermissionError, match="nothing was changed"):
        write_files(tmp_path, dict.fromkeys("abc", b"new"))
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == dict.fromkeys("abc", b"old")


@pytest.mark.parametrize("criterion", [None, "cohesive"])
def test_only_a_sweep_of_failure_loads_is_outdated_by_a_change_of_criterion(criterion):
    row = {"model": "fem", "status": "ok"} | ({"failure_load": 170.0} if criterion else {})
    record = {"values": {"joint.overlap": 20.0}, "rows": [row], "revisions": {"fem": 6}}
    assert bool(why_outdated(example_case("brittle-lap"), record)) == bool(criterion)

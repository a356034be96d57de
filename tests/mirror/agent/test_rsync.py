import pytest

from bibmill.errors import BibmillError
from bibmill.mirror.agent.rsync import push


def test_without_rsync_its_package_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BibmillError, match="install the package rsync"):
        push(tmp_path, str(tmp_path), [], "", 5)


def test_an_rsync_that_is_too_old_is_not_said_to_resume(tmp_path, monkeypatch):
    (tmp_path / "rsync").write_text("#!/bin/sh\necho 'rsync: --info=progress2: unknown option' >&2\nexit 1\n")
    (tmp_path / "rsync").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BibmillError, match="3.1 or later at both ends: rsync: --info"):
        push(tmp_path, str(tmp_path), [], "", 5)

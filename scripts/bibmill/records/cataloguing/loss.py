"""Stops a build that would drop a large share of the records, as when a folder is not mounted."""

from bibmill import layout
from bibmill.config.core import Build
from bibmill.errors import BibmillError
from bibmill.manifest import current_manifest

MIN_GUARDED_LOSS = 50  # records; a small library may lose any share


def guard_against_loss(count: int, old_count: int, settings: Build) -> None:
    if not old_count and (published := current_manifest()):  # the last catalog may be lost
        old_count = published.records
    lost = old_count - count
    if lost >= MIN_GUARDED_LOSS and lost > settings.max_loss * old_count:
        raise BibmillError(
            f"{layout.SOURCES}: this build would drop {lost:,} of {old_count:,} records. Is a folder "
            "not mounted? If the loss is meant, run `bibmill build --allow-loss` or `doit allow_loss=yes`"
        )

import secrets
from typing import TYPE_CHECKING, Any

from django.db import models

_Text = models.CharField[str, str] if TYPE_CHECKING else models.CharField


def new_version() -> str:
    """A new version of a row. It is random, as a count would come round again after a restore."""
    return secrets.token_hex(8)


class VersionField(_Text):  # type: ignore[misc, valid-type]
    """A version that changes whenever its row is saved whole, so that saving an old copy cannot restore an old one."""

    def pre_save(self, model_instance: models.Model, add: bool) -> Any:
        return new_version()

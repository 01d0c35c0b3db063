"""An upload that waits in the database, with what the analyst has said about it."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields, replace

from django.contrib.auth.models import User

from elicitation import models
from solver.files.merging.draft import UploadChoices
from solver.files.opening import File
from solver.files.plans.questions import Setting
from solver.project.messages import counted
from solver.project.names import clean_name


@dataclass(frozen=True)
class UploadSettings:
    choices: UploadChoices
    settings: tuple[Setting, ...] = ()

    def with_settings(self, more: Sequence[Setting]) -> "UploadSettings":
        """The settings with more added.

        Saying the last thing again changes nothing, so a request that arrives twice does no harm.
        """
        if list(self.settings[len(self.settings) - len(more) :]) == list(more):
            return self
        return replace(self, settings=(*self.settings, *more))


def store_upload(
    user: User, project: models.Project | None, files: Sequence[File], choices: dict[str, object]
) -> models.Upload:
    """Stores an upload until it is confirmed.

    Several files are stored end to end, with a list of their names and sizes.
    """
    name = clean_name(files[0].name)
    if len(files) > 1:
        name = counted(len(files), "file")
        choices = choices | {"files": [[clean_name(file.name), len(file.data)] for file in files]}
    data = b"".join(file.data for file in files)
    return models.Upload.objects.create(user=user, project=project, name=name, data=data, choices=choices)


def files_of(upload: models.Upload) -> list[File]:
    data = bytes(upload.data)
    files, start = [], 0
    for name, size in upload.choices.get("files", [[upload.name, len(data)]]):
        files.append(File(name, data[start : start + size]))
        start += size
    return files


def settings_of_upload(upload: models.Upload) -> UploadSettings:
    given = {field.name: upload.choices[field.name] for field in fields(UploadChoices) if field.name in upload.choices}
    return UploadSettings(
        UploadChoices(**given), tuple(Setting(*parts) for parts in upload.choices.get("settings", []))
    )


def save_settings(upload: models.Upload, said: UploadSettings) -> None:
    upload.choices |= vars(said.choices) | {"settings": [astuple(setting) for setting in said.settings]}
    models.Upload.objects.filter(pk=upload.pk).update(choices=upload.choices)

"""What a returned questionnaire says that its expert can and cannot judge."""

from collections.abc import Collection

from solver.files.merging.draft import Draft


def set_unjudged(draft: Draft, leaf: str, crossed: Collection[str], answered: Collection[str] = ()) -> None:
    """Records what the expert cannot judge.

    `answered` are the alternatives for which an earlier “I can't judge this” is taken back.
    """
    expert, names = draft.experts[draft.choices.expert], draft.base.alternative_names
    earlier = expert.cannot_judge.get(leaf, ())
    before = set(names if earlier == "all" else earlier)
    after = before.difference(answered).union(crossed)
    if after == before:
        return
    cannot_judge = {key: skipped for key, skipped in expert.cannot_judge.items() if key != leaf}
    if len(after) == len(names):
        cannot_judge[leaf] = "all"
    elif after:
        cannot_judge[leaf] = tuple(name for name in names if name in after)
    draft.experts.update(expert.name, cannot_judge=cannot_judge)

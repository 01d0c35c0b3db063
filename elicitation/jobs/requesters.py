"""Who asks for work. Each requester gets an even share of the workers, and may ask for only so much at once."""

UNFINISHED_JOBS = 12  # the most that one requester may have
KEPT_OUTPUTS = 200  # of one requester's pages and files; older ones are made again when they are wanted


class BusyError(Exception):
    """A requester has asked for more at once than they may."""


def account(user_id: int) -> str:
    return f"user-{user_id}"


def shared_link(snapshot_id: int) -> str:
    return f"link-{snapshot_id}"


def panel(project_id: int) -> str:
    """The one requester that all the experts of a project count as."""
    return f"panel-{project_id}"

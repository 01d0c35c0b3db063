"""Views, as plain functions. Access is decided in `elicitation.access`."""

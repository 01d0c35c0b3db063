"""From a ranking to a choice: the best set under limits, and why it is that one."""

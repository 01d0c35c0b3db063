"""How sure a result is: simulation, stable weight ranges, and what single answers or experts decide."""

"""How figures look, and the sliders that redraw them."""

"""From the painted paths of a page of SVG or PDF to the strokes of a pen. Points are x + iy, with y down."""

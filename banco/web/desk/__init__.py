"""Each desk's drawing as SVG, which static/desk/ brings to life."""

"""One drawing of each desk, in millimetres, for the browser and the faceplate."""

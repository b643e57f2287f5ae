"""The colours of the desk."""

NIGHT = "#101418"  # behind the track diagram
STEEL = "#27313a"  # the desk top
EDGE = "#6b7a88"
SOCKET = "#0b0e11"
METAL = "#4d5a66"
BRIGHT = "#f2f5f7"
ENGRAVED = "#d5dbe0"
DIM = "#93a1ad"
RAIL = "#8794a0"
BRASS = "#e6b84a"
LEAD = "#c3c9d1"
ALARM = "#ff5a4f"

LIGHT = {
    "white": "#ffffff",
    "blue": "#4db2ff",
    "green": "#3ddc74",
    "red": "#ff4438",
    "yellow": "#ffd23f",
}
# The same lenses with no light behind them.
LENS = {
    "white": "#474c52",
    "blue": "#17344d",
    "green": "#17402a",
    "red": "#4a1d1a",
    "yellow": "#4a4018",
}
PAINT = {"red": "#c23b32", "green": "#2fae5d", "white": "#e4e6e3"}

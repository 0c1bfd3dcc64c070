"""Data flows one way: from input, through the rules, to the picture."""

from lib.pages.canvas import Canvas, Point


def box(canvas: Canvas, center: Point, words: str, color: str) -> None:
    canvas.rectangle((center[0] - 52, center[1] - 14), 104, 28, fill=f"{color}-pale", stroke=color, radius=4)
    canvas.text(center, words, size=12)


def draw() -> Canvas:
    canvas = Canvas(290)
    box(canvas, (66, 24), "keys and mouse", "gray")
    box(canvas, (196, 24), "or a replay", "gray")
    canvas.arrow((80, 38), (114, 64))
    canvas.arrow((182, 38), (148, 64))
    data = [("Controls", "blue"), ("World", "blue"), ("Scene", "blue"), ("picture", "green")]
    for index, (name, color) in enumerate(data):
        box(canvas, (131, 78 + 62 * index), name, color)
    for index, name in enumerate(["step", "Stage::describe", "GameRenderer::record"]):
        canvas.arrow((131, 92 + 62 * index), (131, 126 + 62 * index))
        canvas.text((139, 108 + 62 * index), name, anchor="start", code=True, size=12)
    canvas.line((10, 140), (79, 140), stroke="gray", dashed=True)
    canvas.line((183, 140), (370, 140), stroke="gray", dashed=True)
    canvas.text((370, 92), "once for each tick,\nwith integers", "gray", anchor="end", size=12)
    canvas.text((370, 186), "once for each frame,\nwith floats", "gray", anchor="end", size=12)
    return canvas

"""The stages of chapter 41's frame, beside those of a mesh pipeline."""

from lib.pages.canvas import Canvas

# Each stage's name and color. Green ones are shaders.
Stages = list[tuple[str, str] | None]
VERTEX: Stages = [("compute shader\nculls objects", "green"), ("input assembly\nreads indices, vertices", "gray"),
                  ("vertex shader\none vertex at a time", "green")]
MESH: Stages = [("task shader\nculls meshlets", "green"), None, ("mesh shader\none meshlet at a time", "green")]


def stage(canvas: Canvas, middle: float, top: float, across: float, words: str, color: str) -> None:
    canvas.rectangle((middle - across / 2, top), across, 26 + 14 * words.count("\n"), fill=f"{color}-pale",
                     stroke=color, radius=4)
    canvas.text((middle, top + 13), words, size=12)


def draw() -> Canvas:
    canvas = Canvas(346)
    tops = [34, 126, 188]
    for middle, title, stages in (98, "Chapter 41", VERTEX), (282, "A mesh pipeline", MESH):
        canvas.text((middle, 17), title, bold=True)
        present = [(top, found) for top, found in zip(tops, stages) if found]
        for (top, (words, color)), below in zip(present, [top for top, _ in present[1:]] + [254]):
            stage(canvas, middle, top, 156, words, color)
            canvas.arrow((middle, top + 40), (middle, below))
    canvas.text((104, 88), "draw buffer", size=12, anchor="start")
    canvas.line((30, 106), (110, 106), stroke="orange", width=3)
    canvas.text((116, 106), "barrier", "orange", size=12, anchor="start")
    canvas.text((288, 131), "payload", size=12, anchor="start")
    stage(canvas, 190, 254, 340, "clipping and rasterization", "gray")
    canvas.arrow((190, 280), (190, 306))
    stage(canvas, 190, 306, 340, "fragment shader", "green")
    return canvas

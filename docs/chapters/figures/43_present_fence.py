"""When a slot's two fences are signaled, and what each lets the CPU reuse."""

from lib.pages.canvas import Canvas

LANES = {"GPU": 44, "present": 110, "CPU": 190}


def span(canvas: Canvas, lane: str, start: float, end: float, words: str, color: str) -> None:
    canvas.rectangle((start, LANES[lane] - 19), end - start, 38, fill=f"{color}-pale", stroke=color, radius=3)
    canvas.text(((start + end) / 2, LANES[lane] - 7 * words.count("\n")), words, size=12)


def draw() -> Canvas:
    canvas = Canvas(246)
    for name, y in LANES.items():
        canvas.text((4, y), name, bold=True, anchor="start", size=12)
        canvas.line((58, y), (376, y), stroke="grid")
    drawn, taken, released = 150, 206, 290
    span(canvas, "GPU", 62, drawn, "draws\nframe 1", "green")
    span(canvas, "present", taken, released, "waits for the\nsemaphore", "purple")
    span(canvas, "CPU", drawn, drawn + 76, "records\nframe 3", "blue")
    span(canvas, "CPU", released, released + 76, "submits\nframe 3", "blue")
    canvas.arrow((drawn, 50), (taken + 20, 50), (taken + 20, 90), stroke="orange", dashed=True)
    canvas.text((taken + 26, 66), "imageDrawn", "orange", size=12, anchor="start", code=True)
    for x, lane, name in (drawn, "GPU", "finished"), (released, "present", "released"):
        canvas.arrow((x, LANES[lane] + 19), (x, LANES["CPU"] - 20), stroke="orange", width=2)
        canvas.text((x - 6, 150), name, "orange", size=12, anchor="end", code=True)
    canvas.arrow((62, 230), (336, 230), stroke="gray")
    canvas.text((342, 230), "time", "gray", size=12, anchor="start")
    return canvas

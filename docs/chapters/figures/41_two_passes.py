"""From above: the camera steps sideways, so that a wall hides one object and reveals another."""

from lib.pages.canvas import Canvas, Point
from lib.pages.geometry import between

WALL = ((68, 128), (112, 128))
OBJECTS = {"A": (42, 70), "B": (84, 70), "C": (126, 70)}
EYES = (66, 200), (114, 200)
TOP = 50


def shadow(eye: Point, y: float) -> list[Point]:
    """The two ends of what the wall hides, at this height on the page."""
    return [between(eye, end, (y - eye[1]) / (end[1] - eye[1])) for end in WALL]


def is_visible(eye: Point, at: Point) -> bool:
    left, right = shadow(eye, at[1])
    return not left[0] < at[0] < right[0]


def draw() -> Canvas:
    canvas = Canvas(252)
    for panel, (eye, title) in enumerate(zip(EYES, ("The last frame", "This frame"))):
        def moved(point: Point) -> Point:
            return point[0] + 14 + 200 * panel, point[1]

        canvas.text(moved((90, 16)), title, bold=True)
        left, right = shadow(eye, TOP)
        canvas.polygon(*map(moved, (WALL[0], left, right, WALL[1])), fill="gray-pale", stroke=None)
        for end in left, right:
            canvas.line(moved(eye), moved(end), stroke="grid")
        canvas.line(*map(moved, WALL), stroke="green", width=5)
        canvas.dot(moved(eye))
        canvas.text(moved((eye[0], 213)), "eye")
        for name, at in OBJECTS.items():
            was, now = (is_visible(each, at) for each in EYES)
            color = "green" if was else "orange" if now and panel else "gray"
            canvas.circle(moved(at), 9, fill=f"{color}-pale", stroke=color, dashed=color == "gray")
            canvas.text(moved(at), name)
    for x, color, words in (24, "green", "early pass"), (146, "orange", "late pass"), (262, "gray", "not drawn"):
        canvas.circle((x, 236), 6, fill=f"{color}-pale", stroke=color, dashed=color == "gray")
        canvas.text((x + 12, 236), words, anchor="start")
    return canvas

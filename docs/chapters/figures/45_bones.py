"""The bones of all models in one buffer, and how a vertex of the third golem finds its own."""

from lib.pages.canvas import Canvas

BONE = 6
RUNS = [(1, "gray", ""), (14, "blue", "golem 0"), (14, "blue", "golem 1"), (14, "blue", "golem 2"),
        (12, "purple", "shards"), (1, "gray", "")]


def draw() -> Canvas:
    canvas = Canvas(150)
    start = left = 22
    for count, color, name in RUNS:
        for bone in range(count):
            canvas.rectangle((left + bone * BONE, 36), BONE, 26, fill=f"{color}-pale", stroke="grid", width=0.6)
        canvas.rectangle((left, 36), count * BONE, 26, stroke=color)
        canvas.text((left + count * BONE / 2, 22), name or ("wand" if left == start else "land"), color, size=12)
        left += count * BONE
    found = start + (1 + 2 * 14 + 3) * BONE
    canvas.rectangle((found, 36), BONE, 26, fill="orange", stroke="orange")
    canvas.arrow((found + BONE / 2, 92), (found + BONE / 2, 65), stroke="orange")
    canvas.text((190, 104), "firstBone + instance × jointCount + joint")
    canvas.text((190, 126), "1 + 2 × 14 + 3 = 32", "orange", bold=True)
    return canvas

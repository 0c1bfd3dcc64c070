"""Eight task invocations vote in a mask, and those that keep their meshlet fill the payload in order."""

from lib.pages.canvas import Canvas

KEPT = [False, True, True, False, False, True, False, True]
FIRST = 64


def draw() -> Canvas:
    canvas = Canvas(232)
    for y, words in (20, "invocation"), (50, "meshlet"), (80, "its bit"), (152, "payload"), (205, "mesh\nworkgroup"):
        canvas.text((8, y - 7 * words.count("\n")), words, anchor="start", size=12)
    for invocation, kept in enumerate(KEPT):
        x = 102 + 36 * invocation
        color = "green" if kept else "gray"
        canvas.text((x, 20), str(invocation), size=12)
        canvas.rectangle((x - 16, 38), 32, 24, fill=f"{color}-pale", stroke=color, dashed=not kept)
        canvas.text((x, 50), str(FIRST + invocation), size=12)
        canvas.text((x, 80), str(int(kept)), color, bold=kept, code=True)
        if kept:
            slot = sum(KEPT[:invocation])
            to = 102 + 36 * slot
            canvas.arrow((x, 92), (to, 139), stroke="green")
            canvas.rectangle((to - 16, 140), 32, 24, fill="green-pale", stroke="green")
            canvas.text((to, 152), str(FIRST + invocation), size=12)
            canvas.arrow((to, 164), (to, 191))
            canvas.circle((to, 205), 13, fill="green-pale", stroke="green")
            canvas.text((to, 205), str(slot), size=12)
    canvas.text((240, 198), f"EmitMeshTasksEXT\n({sum(KEPT)}, 1, 1)", anchor="start", size=12, code=True)
    return canvas

"""Eight objects are culled and sorted into batches, and each batch that is not empty becomes a draw command."""

from lib.pages.canvas import Canvas

# Each object's batch, or None where it is culled. Objects 0 to 3 are firs, and 4 to 7 are rocks.
BATCH_OF = [1, None, 0, 1, None, 3, 3, 3]
NAMES = ["fir, LOD 0", "fir, LOD 1", "rock, LOD 0", "rock, LOD 1"]
COLORS = ["red", "orange", "green", "blue"]
ROOM, CELL, LEFT = 4, 21, 13


def left_of(batch: int) -> float:
    return LEFT + batch * (ROOM * CELL + 6)


def draw() -> Canvas:
    canvas = Canvas(286)
    canvas.text((190, 14), "Objects. The gray ones are culled.")
    for index, batch in enumerate(BATCH_OF):
        color = "gray" if batch is None else COLORS[batch]
        canvas.rectangle((38 + 38 * index, 28), 32, 24, fill=f"{color}-pale", stroke=color, dashed=batch is None)
        canvas.text((54 + 38 * index, 40), str(index))
    commands = 0
    for batch, color in enumerate(COLORS):
        members = [index for index, chosen in enumerate(BATCH_OF) if chosen == batch]
        for cell in range(ROOM):
            x = left_of(batch) + CELL * cell
            used = cell < len(members)
            canvas.rectangle((x, 116), CELL, 24, fill=f"{color}-pale" if used else None, stroke=color)
            if used:
                canvas.text((x + CELL / 2, 128), str(members[cell]))
                canvas.arrow((54 + 38 * members[cell], 53), (x + CELL / 2, 114), stroke=color, width=1.1)
        canvas.text((left_of(batch) + 42, 152), NAMES[batch], color=color)
        if members:
            x = left_of(commands)
            canvas.arrow((left_of(batch) + 42, 163), (x + 42, 200), stroke=color, width=1.1)
            canvas.rectangle((x, 202), ROOM * CELL, 42, fill=f"{color}-pale", stroke=color)
            canvas.text((x + 42, 215), f"first: {ROOM * batch}\ncount: {len(members)}")
            commands += 1
    canvas.rectangle((left_of(commands), 202), ROOM * CELL, 42, stroke="gray", dashed=True)
    canvas.text((left_of(commands) + 42, 223), "all zero", color="gray")
    canvas.text((190, 264), f"Draw commands, with a draw count of {commands}")
    return canvas

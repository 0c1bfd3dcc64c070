"""A strip of four triangles as two meshlets, and the lookup of one corner through the second one's lists."""

from lib.pages.canvas import Canvas, Point

TRIANGLES = [(0, 1, 2), (2, 1, 3), (2, 3, 4), (4, 3, 5)]
MESHLETS = [(TRIANGLES[:2], "blue"), (TRIANGLES[2:], "orange")]


def place(vertex: int) -> Point:
    return (100 + 90 * (vertex // 2), 34 + 70 * (vertex % 2))


def draw() -> Canvas:
    canvas = Canvas(286)
    left = 20.0
    for number, (triangles, color) in enumerate(MESHLETS):
        used = sorted({vertex for triangle in triangles for vertex in triangle})
        for index, triangle in enumerate(triangles):
            canvas.polygon(*map(place, triangle), fill=f"{color}-pale", stroke=color)
            canvas.rectangle((left + 84 * index, 236), 84, 26, fill=f"{color}-pale", stroke=color)
            canvas.text((left + 84 * index + 42, 249), " ".join(str(used.index(v)) for v in triangle), code=True)
        for index, vertex in enumerate(used):
            canvas.rectangle((left + 42 * index, 164), 42, 26, fill=f"{color}-pale", stroke=color)
            canvas.text((left + 42 * index + 21, 177), str(vertex), code=True)
            canvas.text((left + 42 * index + 21, 200), str(index), "gray", size=12)
        canvas.text((92 + 196 * number, 69), f"meshlet {number}", color, anchor="start" if number else "end", bold=True)
        left += 172
    for vertex in range(6):
        x, y = place(vertex)
        canvas.dot((x, y))
        canvas.text((x, y + (15 if vertex % 2 else -14)), str(vertex), code=True)
    canvas.text((20, 152), "vertexIndices, with local indices in gray", anchor="start", size=12, bold=True)
    canvas.text((20, 224), "triangles, in local indices", anchor="start", size=12, bold=True)
    return canvas

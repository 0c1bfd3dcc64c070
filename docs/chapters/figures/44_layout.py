"""A resource heap with 3 buffer descriptors and 4 image descriptors, as two GPUs need it, to one scale."""

from lib.pages.canvas import Canvas

LEFT, SCALE = 14, 0.42
BUFFERS, IMAGES = 3, 4


def align_up(value: int, alignment: int) -> int:
    return -(-value // alignment) * alignment


def heap(canvas: Canvas, top: float, buffer_size: int, image_size: int) -> None:
    def part(start: int, size: int, color: str) -> None:
        canvas.rectangle((LEFT + SCALE * start, top + 36), SCALE * size, 34, fill=f"{color}-pale", stroke=color)

    images = align_up(BUFFERS * buffer_size, image_size)
    end = images + IMAGES * image_size
    reserved = align_up(end, max(buffer_size, image_size))
    canvas.text((LEFT, top), f"Buffers of {buffer_size} bytes, images of {image_size}", anchor="start", bold=True)
    for index in range(BUFFERS):
        part(index * buffer_size, buffer_size, "blue")
    for index in range(IMAGES):
        part(images + index * image_size, image_size, "green")
    part(reserved, 200, "orange")
    canvas.text((LEFT + SCALE * (reserved + 100), top + 53), "reserved", size=12)
    canvas.text((LEFT, top + 24), "buffers", size=12, color="blue", anchor="start")
    canvas.text((LEFT + SCALE * end, top + 24), "images", size=12, color="green", anchor="end")
    for offset in 0, images, reserved:
        x = LEFT + SCALE * offset
        canvas.line((x, top + 70), (x, top + 77), stroke="gray")
        canvas.text((x, top + 87), str(offset), size=12, code=True)


def draw() -> Canvas:
    canvas = Canvas(236)
    heap(canvas, 16, 16, 64)
    heap(canvas, 134, 128, 32)
    return canvas

#include "09_frame_loop/c_api.h"
#include "11_images/c_api.h"
#include "common/c/numbers.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/// The side is not a power of two, so that a driver's padding of rows becomes visible.
enum { artworkSide = 50 };
enum { sunsetLayer = 0, arcsLayer = 1 };

static float between(float from, float to, float amount) {
    return amount >= 1 ? to : from + fmaxf(amount, 0) * (to - from);
}

static Color mix(Color from, Color to, float amount) {
    return (Color){
        .red = between(from.red, to.red, amount),
        .green = between(from.green, to.green, amount),
        .blue = between(from.blue, to.blue, amount),
    };
}

/// How much of a pixel lies within a shape whose edge is `depth` away, so that edges are smooth.
static float coverage(float depth) {
    return 0.5f + depth * artworkSide;
}

static Color sunsetAt(float x, float y) {
    Color color = mix((Color){0.05f, 0.03f, 0.25f}, (Color){1.0f, 0.3f, 0.08f}, y * y * 2.4f);
    color = mix(color, (Color){1.0f, 0.85f, 0.35f}, coverage(0.15f - hypotf(x - 0.66f, y - 0.46f)));
    color = mix(color, (Color){0.2f, 0.04f, 0.14f}, coverage(y - 0.6f + 0.08f * sinf(7 * x)));
    return mix(color, (Color){0.03f, 0.01f, 0.06f}, coverage(y - 0.78f - 0.07f * sinf(5 * x + 1)));
}

/// Two quarter circles, which join up with those of a neighbor whether or not it is mirrored.
static Color arcsAt(float x, float y) {
    const float offArc = fminf(fabsf(hypotf(x, y) - 0.5f), fabsf(hypotf(1 - x, 1 - y) - 0.5f));
    return mix((Color){0.005f, 0.03f, 0.05f}, (Color){0.02f, 0.35f, 0.4f}, coverage(0.09f - offArc));
}

/// Fills a square of sRGB pixels. x and y run from 0 to 1, from the top left.
static void paint(Color (*colorAt)(float x, float y), uint8_t* pixels) {
    for (uint32_t row = 0; row < artworkSide; ++row) {
        for (uint32_t column = 0; column < artworkSide; ++column) {
            const Color color =
                colorAt(((float)column + 0.5f) / artworkSide, ((float)row + 0.5f) / artworkSide);
            *pixels++ = encodeSrgb(color.red);
            *pixels++ = encodeSrgb(color.green);
            *pixels++ = encodeSrgb(color.blue);
            *pixels++ = 255;
        }
    }
}

/// Cell `column`, `row` of a grid that covers the extent exactly, so that no blit reaches past an edge.
static VkRect2D gridCell(VkExtent2D extent, VkExtent2D cells, uint32_t column, uint32_t row) {
    const uint32_t left = extent.width * column / cells.width;
    const uint32_t top = extent.height * row / cells.height;
    const uint32_t right = extent.width * (column + 1) / cells.width;
    const uint32_t bottom = extent.height * (row + 1) / cells.height;
    return (VkRect2D){
        .offset = {.x = (int32_t)left, .y = (int32_t)top},
        .extent = {.width = right - left, .height = bottom - top},
    };
}

static VkRect2D centeredSquare(VkExtent2D extent) {
    const uint32_t side = larger(1, smaller(extent.width, extent.height) * 2 / 3);
    return (VkRect2D){
        .offset = {.x = (int32_t)((extent.width - side) / 2), .y = (int32_t)((extent.height - side) / 2)},
        .extent = {.width = side, .height = side},
    };
}

static bool hasOddBitCount(uint32_t bits) {
    bool odd = false;
    for (; bits != 0; bits >>= 1) {
        odd = odd != ((bits & 1) == 1);
    }
    return odd;
}

/// A sunset, scaled up, over a floor of tiles. The two pictures are the two layers of one image.
typedef struct Mosaic {
    const Gpu* gpu;
    Image image;
    VkFilter filter;
    /// The row pitch, in bytes, that was used to upload the tile.
    VkDeviceSize rowPitch;
} Mosaic;

static Mosaic createMosaic(const Gpu* gpu, VkFormat targetFormat) {
    // [begin request]
    const ImageRequest request = {
        .format = VK_FORMAT_R8G8B8A8_SRGB,
        .extent = {.width = artworkSide, .height = artworkSide},
        // Blits need only the two transfer usages. The third lets the image have views, as a texture will in
        // chapter 19.
        .usage =
            VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_SAMPLED_BIT,
        .layers = 2,
    };
    // [end request]

    // [begin mosaic-upload]
    Mosaic mosaic = {.gpu = gpu, .image = createImage(gpu, &request)};
    const Image* image = &mosaic.image;
    nameObject(&gpu->instance.debug, gpu->device, VK_OBJECT_TYPE_IMAGE, (uint64_t)image->handle, "artwork");
    requireBlit(gpu, image->format, targetFormat);
    mosaic.filter = chooseSmoothFilter(formatFeatures(gpu, image->format, VK_IMAGE_TILING_OPTIMAL));

    uint8_t pixels[4 * artworkSide * artworkSide];
    paint(sunsetAt, pixels);
    uploadLayer(gpu, image, sunsetLayer, pixels, sizeof pixels, blitSource());
    paint(arcsAt, pixels);
    mosaic.rowPitch = uploadLayerByLinearImage(gpu, image, arcsLayer, pixels, sizeof pixels, blitSource());
    // [end mosaic-upload]
    return mosaic;
}

// [begin tiles]
static void recordTiles(const Mosaic* mosaic, const Frame* frame) {
    const VkExtent2D cells = {
        .width = larger(1, frame->extent.width / artworkSide),
        .height = larger(1, frame->extent.height / artworkSide),
    };
    // The cells do not overlap, so these blits need no barriers between them.
    for (uint32_t row = 0; row < cells.height; ++row) {
        for (uint32_t column = 0; column < cells.width; ++column) {
            const Blit tile = {
                .source = &mosaic->image,
                .layer = arcsLayer,
                .target = frame->image,
                .area = gridCell(frame->extent, cells, column, row),
                .mirrored = hasOddBitCount(column * 11 + row * 37),
            };
            recordBlit(frame->commands, &tile);
        }
    }
}
// [end tiles]

// [begin mosaic-record]
static void recordMosaic(void* context, const Frame* frame) {
    const Mosaic* mosaic = context;
    beginLabel(mosaic->gpu, frame->commands, "mosaic");
    recordTiles(mosaic, frame);

    // The sunset must land on top of the tiles.
    const VkMemoryBarrier2 writtenThenWritten = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_BLIT_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_BLIT_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
    };
    recordMemoryBarrier(frame->commands, &writtenThenWritten);
    const Blit sunset = {
        .source = &mosaic->image,
        .layer = sunsetLayer,
        .target = frame->image,
        .area = centeredSquare(frame->extent),
        .filter = mosaic->filter,
    };
    recordBlit(frame->commands, &sunset);
    endLabel(mosaic->gpu, frame->commands);
}
// [end mosaic-record]

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    const FrameLoopSettings settings = {
        .swapchain = {.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .vsync = true},
        .use = blitTarget(),
        .frameLimit = options.frames,
    };
    FrameLoop loop = createFrameLoop(&gpu, &window, settings);
    Mosaic mosaic = createMosaic(&gpu, loop.format);

    // Copies and blits take the image itself. A shader would take this view, as in the next two chapters.
    const VkImageView sunset = createView(&gpu, &mosaic.image, sunsetLayer);
    nameObject(&gpu.instance.debug, gpu.device, VK_OBJECT_TYPE_IMAGE_VIEW, (uint64_t)sunset, "sunset");

    const Text format = formatText(mosaic.image.format);
    printf("Image: %dx%d of %s, in two layers\n", artworkSide, artworkSide, format.chars);
    printf("Row pitch: %" PRIu64 " bytes, for %d bytes of pixels\n", mosaic.rowPitch, 4 * artworkSide);
    printf("Filter: %s\n", mosaic.filter == VK_FILTER_LINEAR ? "Linear" : "Nearest");

    runFrameLoop(&loop, (FrameCallbacks){.draw = recordMosaic, .context = &mosaic});
    // [end run]

    vkDestroyImageView(gpu.device, sunset, NULL);
    destroyImage(&gpu, &mosaic.image);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}

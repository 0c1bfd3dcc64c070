#include "common/files.hpp"
#include "profile/profile.hpp"
#include "support/catch.hpp"

namespace steps::test {
namespace {

simulator::Profile profileFrom(const std::string& text) {
    const TemporaryFolder folder;
    writeFile(folder.path() / "mine.toml", text);
    return simulator::readProfile(folder.path() / "mine.toml");
}

TEST_CASE("a malformed profile is refused with its line and the cause") {
    const std::string heap = "[memory]\nheaps = [{ mebibytes = 64, device_local = true }]\n";
    const std::string everyKind =
        R"({ heap = 0, flags = ["DEVICE_LOCAL", "HOST_VISIBLE", "HOST_COHERENT"] })";
    const std::vector<std::pair<std::string, std::string>> cases{
        {"[gpu", ":2: this is not valid TOML"},
        {"poisons = true", ":2: 'poisons' is not a key"},
        {"poison = 1", ":2: 'poison' must be true or false"},
        {"picture = 'equal'", ":2: 'picture' must be same, similar or any"},
        {"gpu = 3", ":2: 'gpu' must be a table"},
        {"[gpu]\ntype = 'DISCRETE'",
         ":3: 'type' has DISCRETE, which is no VkPhysicalDeviceType. The nearest is DISCRETE_GPU"},
        {"[gpu]\napi_version = '13'", ":3: 'api_version' must be a version"},
        {"[gpu]\nwithout_features = ['warpDrive']", ":3: 'without_features' has warpDrive"},
        {"[gpu]\nfamilies = [{ flags = ['TRANSFER'] }]", ":3: 'families' needs one with both"},
        {"[decoy]\nfamilies = [{ flags = ['TRANSFER'], timestamp_bits = 32 }]",
         ":3: 'timestamp_bits' must be 0, or"},
        {"[decoy]\nfamilies = [{ flags = ['TRANSFER'], granularity = [3, 4, 1] }]",
         ":3: 'granularity' must be three"},
        {"[decoy]\nfamilies = [{ flags = ['COMPUTE'], granularity = [0, 0, 0] }]",
         ":3: 'granularity' must be [1, 1, 1]"},
        {"[gpu]\nformats = [{ names = ['R8_UNORM'] }]", ":3: 'names' must be given, with either"},
        {"[gpu]\nhost_copy_layouts = ['PREINITIALIZED']", ":3: 'host_copy_layouts' must include GENERAL"},
        {"[gpu.limits]\nmaxSpeed = 1", ":3: 'maxSpeed' is not one of Vulkan's limits"},
        {"[gpu.limits]\nmaxViewports = -1", ":3: 'maxViewports' must be a whole number"},
        {"[gpu.limits]\nmaxComputeWorkGroupSize = [1, 2]",
         ":3: 'maxComputeWorkGroupSize' must be a list of 3"},
        {"[gpu.limits]\nnonCoherentAtomSize = 48", ":3: 'nonCoherentAtomSize' must be a power of two"},
        {heap + "types = [{ heap = 1, flags = [] }]", ":4: 'heap' must be 0 at most"},
        {heap + "types = [{ heap = 0, flags = ['HOST_COHERENT'] }]", ":4: 'flags' is not a combination"},
        {heap + "types = [{ heap = 0, flags = ['DEVICE_LOCAL'] }]",
         ":4: 'types' needs one for buffers that is HOST_VISIBLE"},
        {heap + "types = [" + everyKind + ",\n{ heap = 0, flags = ['DEVICE_LOCAL'] }]",
         ":5: 'flags' are a part of an earlier"},
        {"[display]\npresent_modes = ['MAILBOX']", ":3: 'present_modes' needs FIFO"},
        {"[display]\nmin_images = 3\nmax_images = 2", ":4: 'max_images' needs a min_images"},
        {"[gpu]\nclaimed_features = ['wings']", ":3: 'claimed_features' has 'wings'"},
        {"[display]\nrefresh_hertz = 60", ":3: 'refresh_hertz' and frame_milliseconds must"},
        {"[display]\nrefresh_hertz = 60\nframe_milliseconds = [0]", ":4: 'frame_milliseconds' must hold"},
    };
    for (const auto& [text, message] : cases) {
        CHECK_THROWS_WITH(profileFrom("version = 1\n" + text), containsText("mine.toml" + message));
    }
    CHECK_THROWS_WITH(profileFrom("version = 2"), containsText("Update the course"));
    CHECK_THROWS_WITH(profileFrom(""), containsText("'version' must be given"));
}

TEST_CASE("a profile reads the same with a byte-order mark and CRLF, and takes Vulkan's full names too") {
    const simulator::Profile profile = profileFrom("\xEF\xBB\xBFversion = 1\r\n[display]\r\npresent_modes = "
                                                   "['VK_PRESENT_MODE_MAILBOX_KHR', 'FIFO']\r\n");
    CHECK(profile.display->presentModes ==
          std::vector{VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_FIFO_KHR});
}

} // namespace
} // namespace steps::test

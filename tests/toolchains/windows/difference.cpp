// difference A B: prints the most that a channel differs by between two pictures. It fails if their sizes do.
#include "common/picture_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

int main(int argc, char** argv) {
    const std::vector<std::string> files{argv + 1, argv + argc};
    const steps::Picture first = steps::readPicture(files.at(0));
    const steps::Picture second = steps::readPicture(files.at(1));
    if (first.width != second.width || first.height != second.height) {
        return 1;
    }
    int most = 0;
    for (std::size_t index = 0; index < first.bytes.size(); ++index) {
        most = std::max(most, std::abs(first.bytes[index] - second.bytes[index]));
    }
    fmt::print("{}", most);
    return 0;
}

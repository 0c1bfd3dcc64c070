#include "shared/answers.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <fstream>
#include <map>

namespace steps::test {
namespace {

namespace fs = std::filesystem;

/// A line for each text: the key, a space and the text.
constexpr const char* textsFile = "texts.txt";
constexpr const char* versionLine = "version 1";

std::map<std::string, std::string> readTexts(const fs::path& file) {
    const std::vector<std::string> lines = split(readText(file), '\n');
    if (lines.empty() || lines.front() != versionLine) {
        throw Error{file.string() + " is not of " + versionLine + ". Get the students' edition again."};
    }
    std::map<std::string, std::string> texts;
    for (const std::string& line : lines) {
        texts[line.substr(0, line.find(' '))] = line.substr(line.find(' ') + 1);
    }
    return texts;
}

} // namespace

bool usesRecordedAnswers() {
    return !getEnvironment("STEPS_ANSWERS").empty() || !getEnvironment("STEPS_NEW_ANSWERS").empty();
}

std::string recordedText(const std::string& key, const std::function<std::string()>& oracle) {
    if (const fs::path folder = getEnvironment("STEPS_ANSWERS"); !folder.empty()) {
        static const std::map<std::string, std::string> texts = readTexts(folder / textsFile);
        if (!texts.contains(key)) {
            throw Error{"no answer is recorded for " + key + ". Get the students' edition again."};
        }
        return texts.at(key);
    }
    std::string text = oracle();
    if (const fs::path folder = getEnvironment("STEPS_NEW_ANSWERS"); !folder.empty()) {
        const bool isFirst = !fs::exists(folder / textsFile);
        std::ofstream stream{folder / textsFile, std::ios::app};
        stream << (isFirst ? std::string{versionLine} + '\n' : "") << key << ' ' << text << '\n';
        if (!stream.flush()) {
            throw Error{"cannot record an answer: the disk is full. Make room, and try again."};
        }
    }
    return text;
}

Picture recordedPicture(const std::string& key, const std::function<Picture()>& oracle) {
    if (const fs::path folder = getEnvironment("STEPS_ANSWERS"); !folder.empty()) {
        return readPicture(folder / (key + ".png"));
    }
    const fs::path folder = getEnvironment("STEPS_NEW_ANSWERS");
    if (folder.empty()) {
        return oracle();
    }
    const fs::path file = folder / (key + ".png");
    if (!fs::exists(file)) {
        writePng(file, oracle());
    }
    return readPicture(file);
}

} // namespace steps::test

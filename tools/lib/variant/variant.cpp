#include "variant/variant.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"

#include <algorithm>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

struct Recorded {
    /// Without the words that write to the build folder, and without -Werror: a warning costs no points.
    Command command;
    fs::path output;
    std::set<fs::path> objects;
};

/// A record has a line for the working directory, and then one for each word.
Recorded readRecord(const Variant& variant, const fs::path& record) {
    const std::vector<std::string> words = split(readFile(record), '\n');
    Recorded recorded{.command = {.environment = {{"LC_ALL", "C"}}, .directory = words.at(0)}};
    Command& command = recorded.command;
    for (std::size_t index = 1; index < words.size(); ++index) {
        const std::string& word = words[index];
        if (word == "-o") {
            recorded.output = command.directory / words.at(++index);
        } else if (word == "-MT" || word == "-MF") {
            ++index;
        } else if (word.find("--dependency-file") != std::string::npos) {
            if (command.words.back() == "-Xlinker") {
                command.words.pop_back();
            }
        } else if (word != "-MD" && word != "-Werror") {
            command.words.push_back(variant.adjust(word));
            if (word.ends_with(".o")) {
                recorded.objects.insert(command.directory / word);
            }
        }
    }
    std::erase(command.words, "");
    return recorded;
}

std::string compileStep(const Variant& variant, const Variant::Step& step) {
    const std::string name = step.file.string();
    const auto repeat = [&](Command command, const std::string& input, const std::string& output) {
        command.directory = variant.scratch;
        command.environment["PWD"] = variant.scratch.string();
        command.words.insert(command.words.end(), {"-o", output, input});
        return variant.run(command, name + " does not compile");
    };
    Command compile = readRecord(variant, step.record).command;
    const fs::path original = compile.directory / compile.words.back();
    compile.words.pop_back();
    compile.words.insert(compile.words.begin() + 1, variant.includeFlags.begin(), variant.includeFlags.end());
    compile.words.insert(compile.words.end(), variant.compileFlags.begin(), variant.compileFlags.end());

    // A shader becomes a list of words, which a small C file includes.
    const fs::path shaderRecord = fs::path{original}.replace_extension(".command");
    if (!fs::exists(shaderRecord)) {
        return repeat(compile, name, name + ".o");
    }
    Command translate = readRecord(variant, shaderRecord).command;
    translate.words.pop_back();
    repeat(translate, name, name + ".words");
    fs::copy_file(original, variant.scratch / (name + ".c"));
    return repeat(compile, name + ".c", name + ".o");
}

/// Our objects come first, so that they win over a library's members.
void linkStep(const Variant& variant, const Variant::Step& step, const std::set<fs::path>& ofAnyProgram) {
    Recorded link = readRecord(variant, step.record);
    std::vector<std::string>& words = link.command.words;
    for (const Variant::Step& compiled : variant.compiles) {
        const fs::path replaced = readRecord(variant, compiled.record).output;
        if (link.objects.contains(replaced) || !ofAnyProgram.contains(replaced)) {
            std::erase_if(words,
                          [&](const std::string& word) { return link.command.directory / word == replaced; });
            words.insert(words.begin() + 1, (variant.scratch / compiled.file).string() + ".o");
        }
    }
    words.insert(words.end(), variant.linkFlags.begin(), variant.linkFlags.end());
    words.insert(words.end(), {"-o", step.file.string()});
    variant.run(link.command, "The program does not link, so a function may be missing or have another "
                              "signature than in its header");
}

} // namespace

std::string buildVariant(const Variant& variant) {
    const auto forEach = [&](const std::vector<Variant::Step>& steps, const auto& work) {
        std::vector<std::future<std::string>> jobs(steps.size());
        std::ranges::transform(steps, jobs.begin(), [&](const Variant::Step& step) {
            return std::async(variant.when, work, step);
        });
        std::string said;
        for (std::future<std::string>& job : jobs) {
            said += job.get();
        }
        return said;
    };
    std::set<fs::path> ofAnyProgram;
    for (const Variant::Step& step : variant.links) {
        ofAnyProgram.merge(readRecord(variant, step.record).objects);
    }
    const std::string warnings = forEach(variant.compiles, [&](const Variant::Step& step) {
        return step.isMade ? "" : compileStep(variant, step);
    });
    forEach(variant.links, [&](const Variant::Step& step) {
        linkStep(variant, step, ofAnyProgram);
        return std::string{};
    });
    return warnings;
}

} // namespace steps

// Writes the code by which a shader reports. An invocation keeps its first fault, and posts it when it ends.
#pragma once

#include "spirv/writer.hpp"

namespace steps::spirv {

class Reporter {
public:
    Reporter(Writer& writer, const Mailbox& mailbox)
        : writer_{writer}, module_{writer.module}, mailbox_{mailbox} {}

    std::vector<Site> sites;
    /// Whether the shader may have anything to report.
    bool isNeeded = false;

    /// Follows the debug information. Give it every instruction.
    void read(const Instruction& instruction);

    /// A constant that stands for this site, on the current line.
    Id site(Site::Kind kind, std::string words, std::optional<std::uint32_t> location = {});

    void fault(Condition condition, Site::Kind kind, std::string words, Id first = 0, Id second = 0);
    /// For where the invocation ends.
    void postFault();
    /// For what is no fault in itself. Nothing is posted where `site` is 0 when the shader runs.
    void post(Id site, Id first, Id second);
    /// Adds `index` to the set of a new site of the kind descriptorsUsed.
    void collect(std::string words, Id index);

    /// Adds the function that posts, after the entry point's.
    void finish();

private:
    Id faultPart(std::size_t part);
    Id wordAt(std::uint64_t address, Id index);
    void storeWord(std::uint64_t address, Id index, Id value);

    Writer& writer_;
    Module& module_;
    Mailbox mailbox_;
    std::string place_;
    std::map<std::tuple<Site::Kind, std::string, std::string>, std::size_t> known_;
    /// The site and the two numbers of the first fault.
    Ids fault_;
    Id function_ = 0;
    Id block_ = 0;
};

} // namespace steps::spirv

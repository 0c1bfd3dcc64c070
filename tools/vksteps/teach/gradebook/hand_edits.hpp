#pragma once

#include "gradebook/layout.hpp"

namespace steps {

/// What a person has changed in a filled sheet since we wrote it, as cells of the sheet that is now to be
/// filled.
struct HandEdits {
    Sheet::Cells typed;
    /// What we had left in each of those.
    Sheet::Cells before;
    /// False where there is a change that a new sheet has no place for.
    bool areAll = true;
};

/// `record` is our copy of the filled sheet. With none, every mark in that is taken for a person's.
HandEdits findHandEdits(const Sheet& sheet, const GradebookLayout& layout,
                        const std::filesystem::path& filled, const std::filesystem::path& record);

/// The same text, or the same number.
bool isSameCell(const Sheet& sheet, const std::string& one, const std::string& other);

} // namespace steps

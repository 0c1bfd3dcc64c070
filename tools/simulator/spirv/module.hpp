// A valid SPIR-V module, taken apart far enough to add to it.
#pragma once

#include "spirv/rewrite.hpp"

#include <spirv/unified1/spirv.h>

#include <unordered_map>

namespace steps::spirv {

using Id = std::uint32_t;
using Ids = std::vector<Id>;

struct Instruction {
    SpvOp op = SpvOpNop;
    Id type = 0;
    Id result = 0;
    Words operands;
    /// Those operands that are ids. Only instructions that were read have them.
    Ids uses;
};

Words wordsOf(std::string_view text);
std::string textOf(std::span<const std::uint32_t> words);

/// A scalar within a larger type. A pointer or an opaque object counts as one too.
struct Leaf {
    Words path;
    Id type = 0;
};

/// Where an index leads within a type. Offsets count scalars.
struct Step {
    /// 0 where the type is not known to have parts.
    Id type = 0;
    std::uint32_t offset = 0;
    /// Not 0 where the offset is this times the index, which is then not known to be within bounds.
    std::uint32_t stride = 0;
};

class Module {
public:
    explicit Module(std::span<const std::uint32_t> words);
    [[nodiscard]] Words words() const;

    std::uint32_t version = 0;
    /// From the capabilities to the names.
    std::vector<Instruction> preamble;
    std::vector<Instruction> annotations;
    /// Types, constants and global variables.
    std::vector<Instruction> globals;
    std::vector<Instruction> code;
    /// What addSharedWords() has added.
    Ids sharedWords;

    /// Of a global, a string or an imported set. For any other id it is an OpNop.
    [[nodiscard]] const Instruction& definition(Id id) const;
    [[nodiscard]] Id typeOf(Id value) const;
    [[nodiscard]] Id pointeeOf(Id pointer) const;
    /// The value of a scalar constant.
    [[nodiscard]] std::optional<double> numberOf(Id value) const;
    /// Its first number, or 0 if it has none.
    [[nodiscard]] std::optional<std::uint32_t> decoration(Id id, SpvDecoration which,
                                                          std::optional<std::uint32_t> member = {}) const;
    [[nodiscard]] bool isSet(Id imported, std::string_view name) const;
    /// Null where the entry point lacks it.
    [[nodiscard]] const Instruction* mode(SpvExecutionMode which) const;
    [[nodiscard]] Instruction& entryPoint();
    [[nodiscard]] Instruction& memoryModel();
    [[nodiscard]] std::uint32_t executionModel() const;
    [[nodiscard]] bool usesSubgroups() const;

    /// Of a scalar or a vector.
    [[nodiscard]] Id scalarOf(Id type) const;
    [[nodiscard]] std::uint32_t widthOf(Id type) const;
    /// How many members, columns, components or elements it has. 0 where that is not known.
    [[nodiscard]] std::uint32_t partsIn(Id type) const;
    /// 0 where that is not known, or is very many.
    [[nodiscard]] std::uint32_t scalarsIn(Id type) const;
    [[nodiscard]] std::vector<Leaf> leavesOf(Id type) const;
    [[nodiscard]] Step step(Id type, std::optional<double> index) const;

    Id newId(Id type = 0);
    /// Adds a type or a constant, unless the module has it.
    Id declare(SpvOp op, Id type, const Words& operands);
    /// For what has an identity of its own: a variable, an array or a struct.
    Id declareNew(SpvOp op, Id type, const Words& operands);
    Id addVariable(SpvStorageClass storage, Id type, Id initializer = 0);
    /// The input variable with that meaning, which is added if it is missing.
    Id builtIn(SpvBuiltIn which, Id type);
    void decorate(Id id, SpvDecoration which, const Words& numbers = {});
    void removeDecorations(SpvDecoration which);
    void require(SpvCapability capability);
    void require(std::string_view extension);
    /// An array of unsigned integers in shared memory, which starts as zeros.
    Id addSharedWords(std::uint32_t count);

    Id boolType() { return declare(SpvOpTypeBool, 0, {}); }
    Id uintType() { return declare(SpvOpTypeInt, 0, {32, 0}); }
    Id vectorType(Id scalar, std::uint32_t count);
    /// An array of unsigned integers with no layout, as a variable of the shader's own must be.
    Id wordsType(std::uint32_t count);
    Id pointerType(SpvStorageClass storage, Id type);
    Id number(std::uint32_t value) { return declare(SpvOpConstant, uintType(), {value}); }
    /// Of any integer type, or of floats with 32 or 64 bits.
    Id number(Id type, double value);

private:
    void take(Instruction instruction);
    void define(const Instruction& global);
    void addToInterface(Id variable);

    Id bound_ = 0;
    std::unordered_map<Id, Instruction> definitions_;
    std::unordered_map<Id, Id> types_;
    std::unordered_map<Id, std::uint32_t> scalars_;
    std::map<Words, Id> declared_;
    std::map<std::uint32_t, Id> wordsTypes_;
    /// By the id, the member and the decoration.
    std::map<Words, std::uint32_t> decorations_;
};

} // namespace steps::spirv

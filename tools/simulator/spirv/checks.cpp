// Goes through the function, and writes each instruction again with its checks around it.
#include "spirv/decisions.hpp"
#include "spirv/meshes.hpp"
#include "spirv/races.hpp"

#include <algorithm>
#include <iterator>

namespace steps::spirv {
namespace {

bool isFollowed(const Pass& pass, Id pointer) {
    return pass.variables.follows(pass.variables.placeOf(pointer).variable);
}

void afterLoad(Pass& pass, Id pointer, Id value) {
    Shadow shadow(pass.scalarsIn(pass.module.typeOf(value)));
    if (isFollowed(pass, pointer)) {
        for (std::uint32_t scalar = 0; scalar < shadow.size(); ++scalar) {
            shadow[scalar] = loadShadow(pass, pointer, scalar);
        }
    } else {
        shadow = incomingShadow(pass, pointer, value);
    }
    pass.setShadow(value, pass.worse(shadow, pass.addresses[pointer].shadow));
}

void afterStore(Pass& pass, Id pointer, Id stored, const Shadow& ofStored) {
    const Shadow shadow = pass.worse(ofStored, pass.worse(pass.context, pass.addresses[pointer].shadow));
    if (isFollowed(pass, pointer)) {
        storeShadow(pass, pointer, shadow);
    } else {
        checkOutgoing(pass, pointer, stored, shadow);
    }
}

void afterAtomic(Pass& pass, const Instruction& atomic) {
    const Id pointer = atomic.operands[0];
    if (atomic.op != SpvOpAtomicStore) {
        afterLoad(pass, pointer, atomic.result);
    }
    if (atomic.op != SpvOpAtomicLoad) {
        const Id before = atomic.op == SpvOpAtomicExchange ? defined : pass.shadowOf(atomic.result, 0);
        const Id given = pass.shadowOfAny(std::span{atomic.uses}.subspan(1));
        afterStore(pass, pointer, 0,
                   Shadow(pass.scalarsIn(pass.module.pointeeOf(pointer)), pass.worse(before, given)));
    }
}

void markUndefined(Pass& pass, const Instruction& undefined) {
    const Id site = pass.reporter.site(Site::Kind::source, "a variable that nothing has written");
    pass.setShadow(undefined.result, Shadow(pass.scalarsIn(undefined.type), site));
}

void after(Pass& pass, const Instruction& instruction) {
    const Words& operands = instruction.operands;
    if (instruction.op == SpvOpLoad) {
        afterLoad(pass, operands[0], instruction.result);
    } else if (instruction.op == SpvOpStore) {
        afterStore(pass, operands[0], operands[1], pass.shadowOf(operands[1]));
    } else if (isAtomic(instruction.op)) {
        afterAtomic(pass, instruction);
    } else if (instruction.op == SpvOpImageWrite) {
        checkImageWrite(pass, instruction);
    } else if (instruction.op == SpvOpUndef) {
        markUndefined(pass, instruction);
    } else if (instruction.op == SpvOpCopyObject && pass.module.pointeeOf(instruction.result) != 0) {
        pass.addresses[instruction.result] = pass.addresses[operands[0]];
    } else if (instruction.op == SpvOpTraceRayKHR) {
        pass.reaches(pass.shadowOfAny(instruction.uses), "a ray");
    } else if (const std::optional<Shadow> moved = subgroupShadow(pass, instruction)) {
        pass.setShadow(instruction.result, *moved);
    } else if (instruction.type != 0 && !isNonSemantic(pass.module, instruction)) {
        Shadow shadow = inheritedShadow(pass, instruction);
        addOwnShadow(pass, instruction, shadow);
        pass.setShadow(instruction.result, shadow);
    }
}

void beforeEnding(Pass& pass, Decisions& decisions, SpvOp op) {
    const bool emits = op == SpvOpEmitVertex || op == SpvOpEmitStreamVertex;
    const bool returns = op == SpvOpReturn || op == SpvOpEmitMeshTasksEXT;
    if (emits || (returns && pass.module.executionModel() != SpvExecutionModelGeometry)) {
        checkStageOutputs(pass);
    }
    if (returns) {
        decisions.checkAtEnd();
    } else if (discards(op)) {
        pass.reaches(pass.context, "a branch that decides about a discard");
    }
    if (returns || discards(op)) {
        pass.reporter.postFault();
    }
}

void writeBlock(Pass& pass, const Block& block, std::size_t index, Decisions& decisions, Races& races,
                MeshCounts& meshes) {
    Writer& writer = pass.writer;
    std::ranges::copy_if(block.code, std::back_inserter(writer.code),
                         [](const Instruction& instruction) { return instruction.op == SpvOpPhi; });
    pass.worseInBlock.clear();
    pass.variables.enter(index);
    decisions.enter(index);
    std::optional<Instruction> last;
    for (const Instruction& instruction : block.code.subspan(1)) {
        pass.reporter.read(instruction);
        // Nothing may come between a merge instruction and its branch.
        const bool isLast = &instruction == &block.code.back();
        if (!last && (isLast || instruction.op == SpvOpSelectionMerge || instruction.op == SpvOpLoopMerge)) {
            last = decisions.leave(index);
        }
        if (instruction.op == SpvOpVariable) {
            writer.variables.push_back(instruction);
        } else if (isAccessChain(instruction.op)) {
            writer.code.push_back(boundedChain(pass, instruction));
        } else if (instruction.op != SpvOpPhi) {
            checkOperands(pass, instruction);
            races.check(instruction);
            const Instruction written = meshes.check(isLast ? *last : instruction);
            beforeEnding(pass, decisions, instruction.op);
            writer.code.push_back(written);
            after(pass, instruction);
            pass.variables.pass(instruction);
        }
    }
}

void writeFunction(Pass& pass, const Flow& flow) {
    Writer& writer = pass.writer;
    for (const Instruction& global : std::vector{pass.module.globals}) {
        if (global.op == SpvOpUndef) {
            markUndefined(pass, global);
        }
    }
    writer.code = {pass.module.code.front(), flow.blocks[0].code.front()};
    Races races{pass};
    MeshCounts meshes{pass};
    Decisions decisions{pass, flow};
    unsetPayloads(pass);
    for (std::size_t block = 0; block < flow.blocks.size(); ++block) {
        if (block > 0) {
            writer.code.push_back(flow.blocks[block].code.front());
        }
        pass.repeats = [&] { return flow.repeats(block); };
        writeBlock(pass, flow.blocks[block], block, decisions, races, meshes);
    }
    writer.add(SpvOpFunctionEnd, 0, {});
    clearSharedWords(writer);
    writer.code.insert(writer.code.begin() + 2, writer.variables.begin(), writer.variables.end());
}

} // namespace

Rewritten withChecks(const Module& module, const Usage& usage, const Names& names, const Mailbox& mailbox) {
    const Flow flow{module.code};
    Variables variables{module, flow, names, usage.sharedBytes};
    Rewritten result;
    for (const std::string& name : variables.tooLarge) {
        result.unchecked.push_back(called(name, "a variable") + ", which is too large to follow");
    }
    for (Plan plan;;) {
        const Plan before = plan;
        Pass pass{.module = module, .usage = usage, .mailbox = mailbox, .variables = variables, .plan = plan};
        writeFunction(pass, flow);
        if (plan != before) {
            continue;
        }
        if (pass.reporter.isNeeded) {
            pass.reporter.finish();
            pass.module.code = std::move(pass.writer.code);
            pass.module.removeDecorations(firstId);
            result.code = pass.module.words();
            result.sites = std::move(pass.reporter.sites);
        }
        return result;
    }
}

} // namespace steps::spirv

// What a draw or a dispatch has bound: its pipeline, vertex buffers, descriptors and push constants.
"use strict";
/* exported bindingSections */

/**
 * @param {Step} step
 * @param {VulkanObjects} objects
 */
function vertexRows({pipeline, bound, name}, objects) {
    const {vertexBindingDescriptions: bindings, vertexAttributeDescriptions: attributes} =
        pipeline.vertexInputState || bound.set;
    const rows = /** @type {Traced[]} */ (bindings || []).map(({binding, stride, inputRate}) => {
        const given = bound.vertexBuffers[binding];
        const own = /** @type {Traced[]} */ (attributes || []).filter(attribute => attribute.binding === binding)
            .map(({location, format, offset}) => `location ${location} is ${shortName(format)} at byte ${offset}`);
        return [`Vertex binding ${binding}`, [
            given ? `${objects.called("buffer", given.buffer)} from byte ${given.offset}` : "no buffer is bound",
            `${stride} bytes for each ${spoken(inputRate)}`, ...own].join("; ")];
    });
    const indices = bound.indexBuffer;
    return !name.includes("Indexed") ? rows : [...rows, ["Indices", !indices ? "no buffer is bound" :
        `${objects.called("buffer", indices.buffer)} from byte ${indices.offset}, ${shortName(indices.indexType)}`]];
}

/**
 * @param {string} type As in "storage image".
 * @param {DescriptorElement} element
 * @param {number | undefined} dynamicOffset
 * @param {VulkanObjects} objects
 */
function descriptorText(type, {object, sampler, layout, offset, range}, dynamicOffset, objects) {
    const {magFilter, minFilter, addressModeU} = objects.info(sampler);
    const sampling = !magFilter ? "" : `${objects.called("sampler", sampler)} ` +
        `(${listed([magFilter, minFilter].map(spoken))}, ${spoken(addressModeU)})`;
    if (!object) {
        return sampling || "written";
    }
    if (type.includes("buffer")) {
        const size = range > Number.MAX_SAFE_INTEGER ? "to its end" : counted(range, "byte");
        const moved = dynamicOffset === undefined ? "" : ` plus a dynamic offset of ${dynamicOffset}`;
        return type.includes("texel") ? objects.called("buffer view", object) :
            `${objects.called("buffer", object)} from byte ${offset}${moved}, ${size}`;
    }
    return `${objects.viewName(object)} in ${shortName(layout)}${sampling && `, with ${sampling}`}`;
}

/**
 * @param {Step} step
 * @param {VulkanObjects} objects
 */
function descriptorRows({sets, pipeline}, objects) {
    /** @type {ShaderResource[]} */
    const resources = (pipeline.resources || []).filter((/** @type {ShaderResource} */ each) => !each.pushed);
    /** @type {string[]} */
    const flags = (pipeline.VkPipelineCreateFlags2CreateInfo || {}).flags || [];
    if (flags.includes("VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT")) {
        return resources.map(({set, binding, name}) =>
            [`Set ${set}, binding ${binding}`, `${name}: mapped to a descriptor heap or push data, and not shown`]);
    }
    const rows = sets.flatMap(({number, contents, offsets}) => contents.bindings.map(({binding, type, ...array}) => {
        const used = resources.find(resource => resource.set === number && resource.binding === binding);
        const texts = array.elements.map(element => (array.written > 1 ? `[${element.index}] ` : "") +
            descriptorText(spoken(type), element, element.index === 0 ? offsets[binding] : undefined, objects));
        const more = array.written - texts.length;
        const about = [used ? used.name : pipeline.isRead ? "not used by these shaders" : "", spoken(type),
                       contents.pushed ? "pushed" : ""].filter(Boolean).join(", ");
        return [`Set ${number}, binding ${binding}`, el("div", {}, el("div", {"class": "faint"}, about),
            ...(texts.length > 0 ? texts : ["never written"]).map(text => el("div", {}, text)),
            more > 0 ? `${counted(more, "more element is", "more elements are")} left out.` : "")];
    }));
    const unbound = resources.filter(resource => !sets.some(set => set.number === resource.set));
    return [...rows, ...unbound.map(({set, binding, name}) =>
        [`Set ${set}, binding ${binding}`, `${name}: no descriptor set is bound here`])];
}

/** @param {BlockValue} value */
function valueRow({name, type, rows, isSet}) {
    const cells = rows.map(row => row.map(number => digits(Number.isInteger(number) || rows.length === 1 ? number :
        Number(number.toPrecision(3)))));
    const widest = Math.max(...cells.flat().map(cell => cell.length));
    const text = rows.length === 1 ? cells[0].join(", ") :
        cells.map(row => row.map(cell => cell.padStart(widest)).join(" ")).join("\n");
    return [el("span", {}, name, " ", el("span", {"class": "faint"}, type)), el("pre", {}, isSet ? text : "never set")];
}

/**
 * @param {Step} step
 * @param {VulkanObjects} objects
 * @returns {Content[]}
 */
function bindingSections(step, objects) {
    const {pipeline, pipelineId} = step;
    const [made] = objects.places(pipelineId);
    const shaders = /** @type {Traced[]} */ (pipeline.stages || [pipeline.stage]).filter(Boolean).map(
        ({stage, module}) => (objects.names.get(module) ? objects.called(spoken(stage), module) : spoken(stage)));
    const state = step.kind === "draw" ? new DrawState(pipeline, step.bound.set) : undefined;
    const rows = [
        ["Pipeline", pipelineId ? objects.called("pipeline", pipelineId) + (made ? `, made by ${made.name}` : "") :
            pipeline.isOfShaderObjects ? "none, but shader objects" : "none is bound"],
        ["Shaders", listed(shaders) || "not known"],
        ...(state ? [...vertexRows(step, objects), ...state.rows()] : [])];
    const descriptors = descriptorRows(step, objects);
    return [
        el("h4", {}, "Pipeline state"), factsTable(rows),
        state && pipelineId && !state.isWhole ?
            el("p", {"class": "faint"}, "This pipeline is linked from libraries, whose state is not shown.") : "",
        ...(descriptors.length > 0 ? [el("h4", {}, "Descriptors"), factsTable(descriptors)] : []),
        ...blocksOf(step).flatMap(({title, values}) => [el("h4", {}, title), factsTable(values.map(valueRow))]),
    ];
}

// Replays the frame's commands, to learn what is bound at each, and joins them to their results.
"use strict";
/* exported InspectedFrame */

/**
 * @typedef {object} BoundState Never changed, so that many steps can share it.
 * @property {Record<string, number>} pipelines By bind point.
 * @property {Record<string, Record<string, number>>} shaders The shader objects, by bind point and stage.
 * @property {Traced} set
 * @property {(number | undefined)[]} pushed
 * @property {Record<number, {buffer: number, offset: number}>} vertexBuffers
 * @property {Traced} [indexBuffer]
 *
 * @typedef {"pass" | "end" | "draw" | "dispatch" | "transfer" | "barrier" | "label" | "other" | "state"} StepKind
 *
 * @typedef {object} Step One command, as it was run.
 * @property {number} number
 * @property {string} name
 * @property {StepKind} kind
 * @property {Traced} args
 * @property {number} site
 * @property {BatchLine} batch
 * @property {number} depth
 * @property {string} label The innermost one that is open.
 * @property {PassInfo} [pass]
 * @property {BoundState} bound
 * @property {number} pipelineId
 * @property {Traced} pipeline
 * @property {{number: number, contents: SetContents, offsets: Record<string, number>}[]} sets
 * @property {{set: number, binding: number, hex: string}[]} uniforms
 * @property {number} [samples]
 * @property {number[]} statistics
 * @property {PictureLine[]} pictures
 * @property {{finding: FindingLine, role: string, isCertain: boolean}[]} findings
 * @property {string[]} reasons Why it left no pixels, the likeliest first. It is empty where it left some.
 */

/** @type {[RegExp, StepKind][]} */
const STEP_KINDS = [
    [/^vkCmdBegin(RenderPass2?|Rendering)$/, "pass"], [/^vkCmdEnd(RenderPass|Rendering)/, "end"],
    [/^vkCmdDraw/, "draw"], [/^vkCmd(Dispatch|TraceRays)/, "dispatch"],
    [/^vkCmd(Copy|Blit|Clear|Resolve|Fill|Update)/, "transfer"],
    [/^vkCmd(PipelineBarrier|WaitEvents|SetEvent2)/, "barrier"], [/^vkCmd(Begin|Insert)DebugUtilsLabel/, "label"],
    [/^vkCmd(Bind|Set(?!Event)|Push|EndDebugUtilsLabel)/, "state"], [/^/, "other"],
];

/** @type {BoundState} */
const NOTHING_BOUND = {pipelines: {}, shaders: {}, set: {}, pushed: [], vertexBuffers: {}};

/**
 * @param {BoundState} bound
 * @param {Traced} args
 * @returns {BoundState}
 */
function afterCommand(bound, args) {
    if (args.call === "vkCmdBindPipeline") {
        return {...bound, pipelines: {...bound.pipelines, [args.pipelineBindPoint]: args.pipeline},
                shaders: {...bound.shaders, [args.pipelineBindPoint]: {}}};
    }
    if (args.call === "vkCmdBindShadersEXT") {
        const [pipelines, shaders] = [{...bound.pipelines}, {...bound.shaders}];
        args.stages.forEach((/** @type {string} */ stage, /** @type {number} */ index) => {
            const point = `VK_PIPELINE_BIND_POINT_${stage.includes("COMPUTE") ? "COMPUTE" : "GRAPHICS"}`;
            pipelines[point] = 0;
            shaders[point] = {...shaders[point], [stage]: (args.shaders || [])[index] || 0};
        });
        return {...bound, pipelines, shaders};
    }
    if (args.call.startsWith("vkCmdPushConstants") || args.call === "vkCmdPushDataEXT") {
        const pushed = bound.pushed.slice();
        const hex = args.data ? args.data.address : args.values;
        hexBytes(hex || "").forEach((byte, index) => (pushed[args.offset + index] = byte));
        return {...bound, pushed};
    }
    if (args.call.startsWith("vkCmdBindVertexBuffers")) {
        const vertexBuffers = {...bound.vertexBuffers};
        (args.buffers || []).forEach((/** @type {number} */ buffer, /** @type {number} */ index) =>
            (vertexBuffers[args.firstBinding + index] = {buffer, offset: (args.offsets || [])[index]}));
        return {...bound, vertexBuffers};
    }
    if (args.call.startsWith("vkCmdBindIndexBuffer")) {
        return {...bound, indexBuffer: args};
    }
    if (args.call.startsWith("vkCmdSet")) {
        const first = args.firstViewport || args.firstScissor || args.firstAttachment || 0;
        const set = {...bound.set};
        for (const [key, value] of Object.entries(args)) {
            set[key] = Array.isArray(value) && first > 0 ? [...(set[key] || []).slice(0, first), ...value] : value;
        }
        return {...bound, set};
    }
    return bound;
}

/**
 * Shader objects stand in for a pipeline that has no state of its own. It is undefined where there are none.
 * @param {Record<string, number>} shaders By stage.
 * @param {VulkanObjects} objects
 * @returns {Traced | undefined}
 */
function pipelineOfShaders(shaders, objects) {
    const stages = Object.entries(shaders).filter(([, module]) => module).map(([stage, module]) => ({stage, module}));
    const infos = stages.map(({module}) => objects.info(module));
    return stages.length === 0 ? undefined : {isOfShaderObjects: true, stages, isRead: infos.every(info => info.isRead),
                                              resources: infos.flatMap(info => info.resources || [])};
}

/** @param {{batch: number, recording: number}} line */
function runKey({batch, recording}) {
    return `${batch} ${recording}`;
}

class InspectedFrame {
    /** @param {Journal} journal */
    constructor(journal) {
        this.journal = journal;
        this.objects = new VulkanObjects(journal);
        this.batches = journal.batches.filter(batch => batch.frame === journal.run.frame);
        /** @type {Step[]} */
        this.steps = [];
        /** Command buffers that were recorded too long before the frame. */
        this.unrecorded = 0;

        this.runs = new Map(journal.runs.map(run => [runKey(run), run]));
        this.results = new Map(journal.results.map(result => [runKey(result), result]));
        this.pictures = groupedBy(journal.pictures, picture => `${runKey(picture)} ${picture.command}`);
        this.findings = groupedBy(
            journal.findings.flatMap(finding => finding.commands.map(command => ({finding, ...command}))),
            ({recording, index}) => `${recording} ${index}`);
        /** @type {Map<RunLine, number>} */
        this.timesRun = new Map();
        /** @type {Map<number, Traced>} */
        this.pipelines = new Map();
        /** @type {Map<number, string[]>} A label may stay open from one command buffer to the next on its queue. */
        this.labels = new Map();
        /** @type {PassInfo | undefined} */
        this.pass = undefined;
        for (const batch of this.batches) {
            batch.buffers.forEach(([, recording]) => this.replay(batch, recording, 0));
            this.pass = undefined;
        }
        this.pinBySourceLine();
    }

    /**
     * @param {BatchLine} batch
     * @param {number} recording
     * @param {number} depth
     */
    replay(batch, recording, depth) {
        const key = runKey({batch: batch.id, recording});
        const run = this.runs.get(key);
        if (!run) {
            this.unrecorded += 1;
            return;
        }
        const time = (this.timesRun.get(run) || 0) + 1;
        this.timesRun.set(run, time);
        const actions = new Map(run.actions.map((action, index) => [action[0], index]));
        const executions = groupedBy(run.executions, ([command]) => command);
        let bound = NOTHING_BOUND;
        run.commands.forEach(([site, args], index) => {
            bound = afterCommand(bound, args);
            const step = this.addStep(args, site, batch, bound, depth);
            step.pictures = time === run.times && this.pictures.get(`${key} ${index}`) || [];
            step.findings = this.findings.get(`${run.number} ${index}`) || [];
            const action = actions.get(index);
            if (action !== undefined) {
                this.addResults(step, run, action);
            }
            (executions.get(index) || []).forEach(([, secondary]) => this.replay(batch, secondary, depth + 1));
        });
        const listedCount = run.commands.length;
        if (listedCount < run.length) {
            // What they wrote is still shown.
            const call = `${counted(run.length - listedCount, "more command")}, left out`;
            this.addStep({call}, 0, batch, bound, depth).pictures =
                this.journal.pictures.filter(picture => runKey(picture) === key && picture.command >= listedCount);
        }
    }

    /**
     * @param {Traced} args
     * @param {number} site
     * @param {BatchLine} batch
     * @param {BoundState} bound
     * @param {number} depth
     */
    addStep(args, site, batch, bound, depth) {
        const name = args.call;
        const [, kind] = STEP_KINDS.find(([pattern]) => pattern.test(name)) || STEP_KINDS[0];
        const labels = this.labels.get(batch.queue) || [];
        this.labels.set(batch.queue, labels);
        if (name.startsWith("vkCmdEndDebugUtilsLabel")) {
            labels.pop();
        }
        const point = kind === "draw" ? "GRAPHICS" : name.includes("Rays") ? "RAY_TRACING_KHR" : "COMPUTE";
        const pipelineId = bound.pipelines[`VK_PIPELINE_BIND_POINT_${point}`] || 0;
        const made = this.pipelines.get(pipelineId) || this.objects.info(pipelineId);
        this.pipelines.set(pipelineId, made);
        const shaders = bound.shaders[`VK_PIPELINE_BIND_POINT_${point}`] || {};
        const pipeline = pipelineOfShaders(shaders, this.objects) || made;
        /** @type {Step} */
        const step = {number: this.steps.length + 1, name, kind, args, site, batch, bound, pipelineId, pipeline,
                      depth: depth + labels.length + (this.pass && kind !== "end" ? 1 : 0), pass: this.pass,
                      label: labels[labels.length - 1] || "", sets: [], uniforms: [], statistics: [], pictures: [],
                      findings: [], reasons: []};
        this.steps.push(step);
        if (name.startsWith("vkCmdBeginDebugUtilsLabel")) {
            labels.push(args.labelName || "");
        } else if (kind === "pass") {
            step.pass = this.pass = describePass(step, this.objects);
        } else if (kind === "draw" && this.pass) {
            this.pass.draws.push(step);
        } else if (kind === "end" && this.pass) {
            this.pass.end = step;
            this.pass = undefined;
        }
        return step;
    }

    /**
     * @param {Step} step
     * @param {RunLine} run
     * @param {number} action
     */
    addResults(step, run, action) {
        const [, sets, uniforms] = run.actions[action];
        step.sets = sets.map(([number, index, offsets]) => ({number, contents: run.sets[index], offsets}));
        // A recording that runs twice in a batch leaves one result for both.
        const result = run.times === 1 ? this.results.get(runKey(run)) : undefined;
        if (result) {
            [[step.samples], step.statistics] = result.counts[action];
            step.uniforms = uniforms.map(([set, binding, copy]) => ({set, binding, hex: result.uniforms[copy]}));
        }
    }

    /** A mistake is reported once. Where that was in another frame, the same line has recorded this one's command. */
    pinBySourceLine() {
        /** @type {(name: string, places: SourcePlace[]) => string} */
        const keyOf = (name, places) => [name, ...places.map(place => place.name)].join("\n");
        const pinned = new Set(this.steps.flatMap(step => step.findings.map(({finding}) => finding)));
        const others = this.journal.findings.filter(finding => !pinned.has(finding));
        if (others.length === 0) {
            return;
        }
        const stepsAt = groupedBy(this.steps, step => keyOf(step.name, this.placesOf(step)));
        for (const finding of others) {
            for (const {name, places, role, isCertain} of finding.commands.filter(each => each.places.length > 0)) {
                const steps = stepsAt.get(keyOf(name, places)) || [];
                steps.forEach(step => (step.findings =
                    [...step.findings, {finding, role, isCertain: isCertain && steps.length === 1}]));
            }
        }
    }

    /** @param {{site: number}} step */
    placesOf(step) {
        return this.journal.sites[step.site] || [];
    }

    /** The images that this frame hands to the display. One that no command names is undefined. */
    presentedImages() {
        const {calls, objects, run} = this.journal;
        return calls.filter(call => call.frame === run.frame && call.arguments.call === "vkQueuePresentKHR" &&
                                    !call.arguments.result.includes("ERROR"))
            .flatMap(({arguments: present}) => /** @type {number[]} */ (present.swapchains).map((swapchain, index) => {
                const list = objects.find(line => line.arguments.swapchain === swapchain &&
                                                  line.arguments.swapchainImages);
                return list && list.ids[present.imageIndices[index]];
            }));
    }

    /** Each picture that was taken, with its command, in order. */
    snapshots() {
        return this.steps.flatMap(step => step.pictures.map(picture => ({step, picture})));
    }
}

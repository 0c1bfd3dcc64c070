// The state that a draw runs with: its pipeline's, or what commands have set where the pipeline leaves it open.
"use strict";
/* exported DrawState */

class DrawState {
    /**
     * A member is undefined where it was never set, or cannot be known.
     * @param {Traced} pipeline
     * @param {Traced} set The arguments of the vkCmdSet… commands so far.
     */
    constructor(pipeline, set) {
        /** @type {string[]} */
        this.dynamic = (pipeline.dynamicState || {}).dynamicStates || [];
        this.isOfShaderObjects = Boolean(pipeline.isOfShaderObjects);
        /** A pipeline that is linked from libraries has no such state to show. */
        this.isWhole = Boolean(pipeline.rasterizationState) || this.isOfShaderObjects;
        /** @type {(state: string, group: Traced | undefined, member: string, argument?: string) => any} */
        const value = (state, group, member, argument = member) =>
            (this.isSetByCommands(state) || !this.isWhole ? set[argument] : (group || {})[member]);
        const {rasterizationState: raster, depthStencilState: depth, multisampleState: samples} = pipeline;

        /** @type {string | undefined} */
        this.topology = value("PRIMITIVE_TOPOLOGY", pipeline.inputAssemblyState, "topology", "primitiveTopology");
        /** @type {Traced[] | undefined} */
        this.viewports = value("VIEWPORT", pipeline, "viewports");
        /** @type {Traced[] | undefined} */
        this.scissors = value("SCISSOR", pipeline, "scissors");
        /** @type {boolean | undefined} */
        this.discardsAll = value("RASTERIZER_DISCARD_ENABLE", raster, "rasterizerDiscardEnable");
        /** @type {string | undefined} */
        this.polygonMode = value("POLYGON_MODE", raster, "polygonMode");
        /** @type {string[]} "front", "back", both or none. */
        this.culled = (value("CULL_MODE", raster, "cullMode") || []).map(spoken);
        /** @type {string | undefined} */
        this.frontFace = value("FRONT_FACE", raster, "frontFace");
        /** @type {boolean | undefined} */
        this.testsDepth = value("DEPTH_TEST_ENABLE", depth, "depthTestEnable");
        /** @type {boolean | undefined} */
        this.writesDepth = this.testsDepth && value("DEPTH_WRITE_ENABLE", depth, "depthWriteEnable");
        /** As in "LESS". */
        this.depthCompare = shortName(value("DEPTH_COMPARE_OP", depth, "depthCompareOp") || "");
        /** @type {boolean | undefined} */
        this.testsDepthBounds = value("DEPTH_BOUNDS_TEST_ENABLE", depth, "depthBoundsTestEnable");
        /** @type {boolean | undefined} */
        this.testsStencil = value("STENCIL_TEST_ENABLE", depth, "stencilTestEnable");
        /** @type {string | undefined} */
        this.samples = value("RASTERIZATION_SAMPLES", samples, "rasterizationSamples");
        /** @type {boolean | undefined} */
        this.alphaToCoverage = value("ALPHA_TO_COVERAGE_ENABLE", samples, "alphaToCoverageEnable");
        /** @type {string[]} */
        this.stages = (pipeline.stages || []).map((/** @type {Traced} */ stage) => spoken(stage.stage));

        /** @type {(state: string, argument: string, index: number) => any} */
        const item = (state, argument, index) => (this.isSetByCommands(state) ? set[argument] || [] : [])[index];
        const attachments = this.isOfShaderObjects ? (set.colorWriteMasks || []).map(() => ({})) :
            (pipeline.colorBlendState || {}).attachments || [];
        /** @type {Traced[]} For each color attachment, as a VkPipelineColorBlendAttachmentState. */
        this.blending = attachments.map(
            (/** @type {Traced} */ fixed, /** @type {number} */ index) => {
                const blends = item("COLOR_BLEND_ENABLE", "colorBlendEnables", index);
                const mask = item("COLOR_WRITE_MASK", "colorWriteMasks", index) || fixed.colorWriteMask;
                return {...fixed, ...item("COLOR_BLEND_EQUATION", "colorBlendEquations", index),
                        blendEnable: blends === undefined ? fixed.blendEnable : blends,
                        colorWriteMask: item("COLOR_WRITE_ENABLE", "colorWriteEnables", index) === false ? [] : mask};
            });
    }

    /** @param {string} state As in "CULL_MODE". */
    isSetByCommands(state) {
        return this.isOfShaderObjects ||
            this.dynamic.some(name => name.replace(/^VK_DYNAMIC_STATE_|(_WITH_COUNT)?(_EXT)?$/g, "") === state);
    }

    /** Only triangles have a front and a back. Another shader may make them out of anything. */
    mayDrawTriangles() {
        return !/POINT|LINE/.test(this.topology || "") || this.stages.includes("geometry");
    }

    /** @param {Traced} viewport */
    static viewportText({x, y, width, height, minDepth, maxDepth}) {
        return `${digits(width)} × ${digits(height)} at (${digits(x)}, ${digits(y)}), ` +
            `depth ${digits(minDepth)} to ${digits(maxDepth)}`;
    }

    /** @param {Traced} blend */
    static blendText(blend) {
        if (!blend.colorBlendOp) {
            return "an equation that was never set";
        }
        const operation = shortName(blend.colorBlendOp);
        const terms = `new × ${shortName(blend.srcColorBlendFactor)}, old × ${shortName(blend.dstColorBlendFactor)}`;
        return operation === "ADD" ? terms.replace(",", " +") : `${operation} of ${terms}`;
    }

    /** @returns {string[][]} */
    rows() {
        const unset = this.isWhole ? "never set" : "not known";
        /** @type {(state: string) => string} */
        const how = state => (this.isSetByCommands(state) && !this.isOfShaderObjects ? " (dynamic)" : "");
        const rows = [
            ["Topology", spoken(this.topology || "") + how("PRIMITIVE_TOPOLOGY")],
            ["Viewport", (this.viewports ? this.viewports.map(DrawState.viewportText).join("; ") : unset) +
                how("VIEWPORT")],
            ["Scissor", (this.scissors ? this.scissors.map(rectangleText).join("; ") : unset) + how("SCISSOR")],
            ["Rasterizer", this.discardsAll ? "discards everything" : spoken(this.polygonMode || "")],
            ["Culling", this.frontFace ? `${this.culled.length > 0 ? `${listed(this.culled)} faces` : "none"}; ` +
                `the front is ${spoken(this.frontFace)}${how("CULL_MODE")}` : ""],
            ["Samples", shortName(this.samples || "") + (this.alphaToCoverage ? ", with alpha to coverage" : "")],
            ["Depth test", this.testsDepth ? `${this.depthCompare}, ${this.writesDepth ? "and" : "but never"} ` +
                `writes depth${how("DEPTH_TEST_ENABLE")}` : this.isWhole ? "off" : ""],
            ["Stencil test", this.testsStencil ? "on" : this.isWhole ? "off" : ""],
            ...this.blending.map((blend, index) => [
                `Color ${index}`, `writes ${blend.colorWriteMask.map(shortName).join("") || "no channel"}; ` +
                (blend.blendEnable ? `blends as ${DrawState.blendText(blend)}` : "no blending")]),
        ];
        return rows.filter(([, text]) => text !== "");
    }
}

// An extension is hidden until it is known to be safe. One that names a swapchain, a queue, a memory type or
// a time needs hooks first, or the driver would be handed the layer's own.
#include "gpu/modeled.hpp"

#include "requirements.hpp"

#include <algorithm>

namespace steps::simulator {
namespace {

// clang-format off
constexpr std::string_view modeledExtensions[] = {
    // Presenting, memory and queues.
    "VK_KHR_swapchain", "VK_KHR_swapchain_mutable_format", "VK_KHR_swapchain_maintenance1",
    "VK_EXT_swapchain_maintenance1", "VK_KHR_incremental_present", "VK_KHR_portability_subset",
    "VK_EXT_memory_budget", "VK_EXT_memory_priority", "VK_EXT_external_memory_host",
    "VK_KHR_external_memory_fd", "VK_EXT_external_memory_dma_buf", "VK_EXT_queue_family_foreign",
    "VK_KHR_maintenance7", "VK_KHR_maintenance8", "VK_KHR_maintenance9", "VK_KHR_unified_image_layouts",
    "VK_KHR_calibrated_timestamps", "VK_EXT_calibrated_timestamps",
    // More ways to draw.
    "VK_KHR_acceleration_structure", "VK_KHR_deferred_host_operations", "VK_KHR_ray_query",
    "VK_KHR_ray_tracing_pipeline", "VK_KHR_ray_tracing_maintenance1", "VK_KHR_ray_tracing_position_fetch",
    "VK_EXT_mesh_shader", "VK_EXT_multi_draw", "VK_EXT_transform_feedback", "VK_EXT_conditional_rendering",
    "VK_EXT_primitives_generated_query", "VK_EXT_nested_command_buffer", "VK_EXT_descriptor_heap",
    // State of pipelines, samplers and views.
    "VK_KHR_pipeline_library", "VK_KHR_pipeline_executable_properties", "VK_KHR_depth_clamp_zero_one",
    "VK_KHR_robustness2", "VK_KHR_push_descriptor", "VK_EXT_attachment_feedback_loop_dynamic_state",
    "VK_EXT_attachment_feedback_loop_layout", "VK_EXT_blend_operation_advanced",
    "VK_EXT_border_color_swizzle", "VK_EXT_color_write_enable", "VK_EXT_conservative_rasterization",
    "VK_EXT_custom_border_color", "VK_EXT_depth_bias_control", "VK_EXT_depth_clamp_control",
    "VK_EXT_depth_clamp_zero_one", "VK_EXT_depth_clip_control", "VK_EXT_depth_clip_enable",
    "VK_EXT_depth_range_unrestricted", "VK_EXT_dynamic_rendering_unused_attachments",
    "VK_EXT_extended_dynamic_state3", "VK_EXT_graphics_pipeline_library", "VK_EXT_image_2d_view_of_3d",
    "VK_EXT_image_sliced_view_of_3d", "VK_EXT_image_view_min_lod", "VK_EXT_index_type_uint8",
    "VK_EXT_legacy_vertex_attributes", "VK_EXT_line_rasterization", "VK_EXT_load_store_op_none",
    "VK_EXT_mutable_descriptor_type", "VK_EXT_non_seamless_cube_map", "VK_EXT_pipeline_library_group_handles",
    "VK_EXT_primitive_topology_list_restart", "VK_EXT_provoking_vertex",
    "VK_EXT_rasterization_order_attachment_access", "VK_EXT_robustness2", "VK_EXT_sample_locations",
    "VK_EXT_shader_object", "VK_EXT_vertex_attribute_divisor", "VK_EXT_vertex_input_dynamic_state",
    "VK_EXT_ycbcr_image_arrays",
    // Only shaders use these.
    "VK_KHR_compute_shader_derivatives", "VK_KHR_cooperative_matrix", "VK_KHR_fragment_shader_barycentric",
    "VK_KHR_shader_clock", "VK_KHR_shader_maximal_reconvergence", "VK_KHR_shader_quad_control",
    "VK_KHR_shader_relaxed_extended_instruction", "VK_KHR_shader_subgroup_uniform_control_flow",
    "VK_KHR_workgroup_memory_explicit_layout", "VK_EXT_fragment_shader_interlock",
    "VK_EXT_post_depth_coverage", "VK_EXT_shader_atomic_float", "VK_EXT_shader_atomic_float2",
    "VK_EXT_shader_image_atomic_int64", "VK_EXT_shader_replicated_composites", "VK_EXT_shader_stencil_export",
    "VK_EXT_shader_subgroup_ballot", "VK_EXT_shader_subgroup_vote", "VK_AMD_shader_trinary_minmax",
    "VK_GOOGLE_decorate_string", "VK_GOOGLE_hlsl_functionality1", "VK_GOOGLE_user_type",
};
// clang-format on

} // namespace

bool isModeled(std::string_view extension) {
    // The functions of one that is newer than the layer's headers would pass the layer by.
    const auto known = std::ranges::find(deviceExtensions(), extension, &DeviceExtension::name);
    return known != deviceExtensions().end() &&
           (std::string_view{known->promotedTo}.starts_with("VK_VERSION_") ||
            std::ranges::count(modeledExtensions, extension) > 0);
}

} // namespace steps::simulator

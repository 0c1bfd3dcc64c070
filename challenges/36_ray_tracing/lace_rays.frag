#version 460
#extension GL_EXT_ray_query : require

layout(set = 0, binding = 0) uniform accelerationStructureEXT scene;

layout(push_constant) uniform View {
    vec3 toSun;
    bool shadows;
    vec2 size;
};

layout(location = 0) out vec4 pixel;

const float farthest = 100.0;
// Three for each of the square's two triangles.
const vec2 cornerUvs[6] = vec2[](vec2(0, 0), vec2(0, 1), vec2(1, 1), vec2(1, 0), vec2(0, 0), vec2(1, 1));
const vec3 sheetColors[3] = vec3[](vec3(0.8, 0.75, 0.6), vec3(0.1, 0.5, 0.8), vec3(0.9, 0.25, 0.1));

struct Hit {
    int sheet;
    float traveled;
    vec2 uv;
};

// A real program would read a texture's alpha here.
bool isSolid(vec2 uv) {
    return length(fract(uv * vec2(5.0, 4.0)) - 0.5) > 0.25 + 0.15 * uv.x + 0.05 * uv.y;
}

vec2 uvAt(int triangle, vec2 barycentrics) {
    float ofFirst = 1.0 - barycentrics.x - barycentrics.y;
    return ofFirst * cornerUvs[3 * triangle] + barycentrics.x * cornerUvs[3 * triangle + 1] +
           barycentrics.y * cornerUvs[3 * triangle + 2];
}

Hit findNearest(vec3 origin, vec3 direction) {
    rayQueryEXT query;
    rayQueryInitializeEXT(query, scene, gl_RayFlagsNoneEXT, 0xff, origin, 0.0, direction, farthest);
    // A nearer candidate may still come, so the search goes on after each one.
    while (rayQueryProceedEXT(query)) {
        if (isSolid(uvAt(rayQueryGetIntersectionPrimitiveIndexEXT(query, false),
                         rayQueryGetIntersectionBarycentricsEXT(query, false)))) {
            rayQueryConfirmIntersectionEXT(query);
        }
    }
    if (rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionNoneEXT) {
        return Hit(-1, 0.0, vec2(0.0));
    }
    vec2 uv = uvAt(rayQueryGetIntersectionPrimitiveIndexEXT(query, true),
                   rayQueryGetIntersectionBarycentricsEXT(query, true));
    return Hit(rayQueryGetIntersectionInstanceCustomIndexEXT(query, true), rayQueryGetIntersectionTEXT(query, true), uv);
}

bool isInShadow(vec3 point) {
    rayQueryEXT query;
    // The search ends at the first hit that is committed, and not at the first candidate.
    rayQueryInitializeEXT(query, scene, gl_RayFlagsTerminateOnFirstHitEXT, 0xff, point, 0.0, toSun, farthest);
    while (rayQueryProceedEXT(query)) {
        if (isSolid(uvAt(rayQueryGetIntersectionPrimitiveIndexEXT(query, false),
                         rayQueryGetIntersectionBarycentricsEXT(query, false)))) {
            rayQueryConfirmIntersectionEXT(query);
        }
    }
    return rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT;
}

void main() {
    const vec3 eye = vec3(0.0, 4.4, 3.0);
    vec2 at = (gl_FragCoord.xy - 0.5 * size) / size.y;
    vec3 direction = normalize(vec3(0.0, -0.8, -0.6) + at.x * vec3(1.0, 0.0, 0.0) + at.y * vec3(0.0, -0.6, 0.8));
    Hit hit = findNearest(eye, direction);
    vec3 light = vec3(0.05, 0.08, 0.15);
    if (hit.sheet >= 0) {
        // All surfaces are level. The shadow ray starts a little above, so that it does not hit the same one.
        vec3 point = eye + hit.traveled * direction + vec3(0.0, 0.001, 0.0);
        light = sheetColors[hit.sheet] * (0.5 + 0.3 * hit.uv.x + 0.2 * hit.uv.y);
        light *= shadows && isInShadow(point) ? 0.25 : 1.0;
    }
    pixel = vec4(light, 1.0);
}

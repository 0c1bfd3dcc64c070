#include "35_profiling/capture.hpp"

#include "common/error.hpp"

#ifdef STEPS_HAS_RENDERDOC

#include <renderdoc_app.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace steps {
namespace {

/// We never load RenderDoc. If it has started us, it is in the process already.
pRENDERDOC_GetAPI findRenderDoc() {
#ifdef _WIN32
    const HMODULE library = GetModuleHandleA("renderdoc.dll");
    void* function = library ? reinterpret_cast<void*>(GetProcAddress(library, "RENDERDOC_GetAPI")) : nullptr;
#else
    void* library = dlopen("librenderdoc.so", RTLD_NOW | RTLD_NOLOAD);
    void* function = library != nullptr ? dlsym(library, "RENDERDOC_GetAPI") : nullptr;
#endif
    return reinterpret_cast<pRENDERDOC_GetAPI>(function);
}

} // namespace

// [begin capture]
void captureNextFrame(const std::string& prefix) {
    const pRENDERDOC_GetAPI getApi = findRenderDoc();
    RENDERDOC_API_1_1_2* api = nullptr;
    if (getApi == nullptr || getApi(eRENDERDOC_API_Version_1_1_2, reinterpret_cast<void**>(&api)) != 1) {
        throw Error{
            "--capture needs RenderDoc. Start this program from there, or with: renderdoccmd capture -w"};
    }
    api->SetCaptureFilePathTemplate(prefix.c_str());
    api->TriggerCapture();
}
// [end capture]

} // namespace steps

#else

namespace steps {

void captureNextFrame(const std::string& /*prefix*/) {
    throw Unsupported{
        "this build lacks RenderDoc's header, renderdoc_app.h. Install it, and configure again."};
}

} // namespace steps

#endif

// Takes the place of a chapter whose library is not installed.
#include <cstdio>

#ifndef STEPS_LACKING
#define STEPS_LACKING "a library"
#endif

int main() {
    std::fputs("error: this build lacks " STEPS_LACKING ". Install that, and configure again.\n", stderr);
    return 77;
}

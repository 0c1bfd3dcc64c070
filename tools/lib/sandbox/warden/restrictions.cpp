#include "restrictions.hpp"

#include "landlock.hpp"

#include <grp.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <memory>

namespace steps {
namespace {

bool lowerLimit(int resource, rlim_t most) {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_max, most);
    return setrlimit(resource, &limit) == 0;
}

/// The warden measures what is really used. These only bound what a program can take between two looks.
bool setBackstops(const Orders& orders) {
    // Newer drivers keep GPU memory in a file with no name, so a file may be as large as memory.
    return lowerLimit(RLIMIT_AS, (orders.memoryMib + 4096) * mebibyte) &&
           lowerLimit(RLIMIT_FSIZE, 2 * orders.memoryMib * mebibyte) && lowerLimit(RLIMIT_NOFILE, 256) &&
           lowerLimit(RLIMIT_CORE, 0) &&
           // This one counts all of a user's threads, and our own user has others.
           lowerLimit(RLIMIT_NPROC, orders.user != 0 ? 2 * orders.tasks : 8192);
}

bool filterSystemCalls(const Orders& orders) {
    const std::unique_ptr<void, void (*)(void*)> filter{seccomp_init(SCMP_ACT_ALLOW), seccomp_release};
    bool whole = filter != nullptr;
    const auto deny = [&](std::initializer_list<int> calls) {
        for (const int call : calls) {
            whole = whole && seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(EPERM), call, 0) == 0;
        }
    };
    const auto denyWhere = [&](int call, std::uint64_t mask, std::uint64_t bits) {
        const scmp_arg_cmp first{.arg = 0, .op = SCMP_CMP_MASKED_EQ, .datum_a = mask, .datum_b = bits};
        whole = whole && seccomp_rule_add_array(filter.get(), SCMP_ACT_ERRNO(EPERM), call, 1, &first) == 0;
    };

    // The network.
    deny({SCMP_SYS(socket), SCMP_SYS(socketpair), SCMP_SYS(io_uring_setup)});
    // The tests read the program's files with more rights than it has, and must find only real ones.
    deny({SCMP_SYS(symlink), SCMP_SYS(symlinkat), SCMP_SYS(link), SCMP_SYS(linkat), SCMP_SYS(mknod),
          SCMP_SYS(mknodat)});
    // Stores that outlive the program, or that the warden cannot measure.
    deny({SCMP_SYS(shmget), SCMP_SYS(msgget), SCMP_SYS(semget), SCMP_SYS(mq_open), SCMP_SYS(add_key)});
    denyWhere(SCMP_SYS(prctl), UINT32_MAX, PR_SET_DUMPABLE);
    // Other processes, and rights that a namespace of its own would give.
    deny({SCMP_SYS(ptrace), SCMP_SYS(process_vm_readv), SCMP_SYS(process_vm_writev), SCMP_SYS(unshare),
          SCMP_SYS(setns), SCMP_SYS(bpf), SCMP_SYS(perf_event_open), SCMP_SYS(userfaultfd)});
    denyWhere(SCMP_SYS(clone), CLONE_NEWUSER, CLONE_NEWUSER);
    if (!orders.mayStartPrograms) {
        deny({SCMP_SYS(fork), SCMP_SYS(vfork), SCMP_SYS(kill)});
        denyWhere(SCMP_SYS(clone), CLONE_THREAD, 0);
    }
    // A filter cannot see the flags of clone3. Told that there is no such call, the C library uses clone.
    return whole && seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3), 0) == 0 &&
           seccomp_load(filter.get()) == 0;
}

} // namespace

const char* restrictSelf(const Orders& orders) {
    // With no terminal, it cannot type into the instructor's.
    if (setsid() < 0 || !setBackstops(orders)) {
        return "set limits";
    }
    if (!orders.readable.empty() && !landlock::allowOnly(orders.readable, orders.folders)) {
        return "hide files";
    }
    if (orders.user != 0 &&
        (setgroups(0, nullptr) != 0 || setgid(orders.user) != 0 || setuid(orders.user) != 0)) {
        return "become an unprivileged user";
    }
    // After the change of user, which would clear it.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    return filterSystemCalls(orders) ? nullptr : "filter system calls";
}

} // namespace steps

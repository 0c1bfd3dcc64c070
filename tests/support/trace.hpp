// Reads the simulator's trace. docs/simulator.md describes the fields.
//
//     CHECK(trace.first("vkCmdDraw")["vertexCount"] == 3);
//     CHECK(trace.first("vkCreateBuffer")["usage"].has("VK_BUFFER_USAGE_TRANSFER_SRC_BIT"));
//     CHECK(trace.frames().at(2).inOrder({"vkWaitForFences", "vkAcquireNextImageKHR", "vkResetFences"}));
#pragma once

#include "support/value.hpp"
#include "support/verdict.hpp"

#include <filesystem>
#include <functional>

namespace steps::test {

struct Call {
    std::string name;
    /// Its place in the whole trace, from 0.
    std::size_t position = 0;
    Value fields;

    Value operator[](std::string_view key) const { return fields[key]; }
    [[nodiscard]] bool has(std::string_view key) const { return fields.has(key); }
};

/// Calls in the order that they were made. A `pattern` is a function's name, or several joined by '|', and
/// each may end in '*': "vkQueueWaitIdle|vkDeviceWaitIdle", "vkCmd*".
class Trace {
public:
    /// Leaves out a last line that a crash cut short.
    static Trace read(const std::filesystem::path& file);

    /// With each call in the form that the course teaches, so that a test need not know which was made.
    [[nodiscard]] Trace inTaughtForm() const;
    /// The trace that this is a part of.
    [[nodiscard]] Trace whole() const;
    /// For a message, as in "buffer 7 (36 bytes, usage TRANSFER_SRC)".
    [[nodiscard]] std::string describe(const Value& handle) const;

    [[nodiscard]] auto begin() const { return calls_.begin(); }
    [[nodiscard]] auto end() const { return calls_.end(); }
    [[nodiscard]] std::size_t size() const { return calls_.size(); }
    [[nodiscard]] bool empty() const { return calls_.empty(); }
    Call operator[](std::size_t index) const;

    [[nodiscard]] std::size_t count(std::string_view pattern) const { return all(pattern).size(); }
    /// These two fail the test where there is no such call.
    [[nodiscard]] Call first(std::string_view pattern) const;
    [[nodiscard]] Call last(std::string_view pattern) const;

    [[nodiscard]] Trace all(std::string_view pattern) const;
    [[nodiscard]] Trace where(const std::function<bool(const Call&)>& wanted) const;
    /// The calls whose field `key` has this value, as in with("buffer", copy["srcBuffer"]).
    [[nodiscard]] Trace with(std::string_view key, const Value& value) const;
    [[nodiscard]] Trace before(const Call& call) const;
    [[nodiscard]] Trace after(const Call& call) const;
    [[nodiscard]] Trace between(const Call& first, const Call& last) const {
        return after(first).before(last);
    }

    /// Each frame ends with its vkQueuePresentKHR. The first one holds start-up too, and shutdown is in none.
    [[nodiscard]] std::vector<Trace> frames() const;

    /// Passes where such calls come in this order, whatever lies between them.
    Verdict inOrder(const std::vector<std::string>& patterns) const;

    /// The names alone, for a message.
    friend std::ostream& operator<<(std::ostream& stream, const Trace& trace);

private:
    static Trace of(const std::vector<Value>& calls);

    std::vector<Call> calls_;
    std::shared_ptr<const std::vector<Call>> whole_;
    /// What these calls were chosen by, for a message.
    std::string pattern_;
};

} // namespace steps::test

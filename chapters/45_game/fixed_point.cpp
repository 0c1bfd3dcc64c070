#include "45_game/fixed_point.hpp"

#include <cmath>

namespace steps::game {

Fixed squareRoot(Fixed value) {
    // Unlike a sine, a square root has only one result that IEEE 754 allows. Below 2^52, this is exact.
    return static_cast<Fixed>(std::sqrt(static_cast<double>(value)));
}

Vector withLength(Vector v, Fixed length) {
    const Fixed present = squareRoot(dot(v, v));
    return present == 0 ? v : scaled(v, length, present);
}

// [begin sine]
Fixed sine(Fixed angle) {
    constexpr Fixed half = 180 * degree;
    const Fixed wrapped = (angle % (2 * half) + 2 * half) % (2 * half);
    // Bhaskara's formula covers half a turn. The other half is its negative.
    const Fixed arch = (wrapped % half) * (half - wrapped % half);
    const Fixed value = one * 4 * arch / (40'500 * degree * degree - arch);
    return wrapped < half ? value : -value;
}
// [end sine]

Vector directionOf(Fixed yaw, Fixed pitch) {
    const Vector level{-sine(yaw), 0, -sine(yaw + 90 * degree)};
    return withLength(scaled(level, sine(pitch + 90 * degree), one) + Vector{0, sine(pitch), 0}, one);
}

} // namespace steps::game

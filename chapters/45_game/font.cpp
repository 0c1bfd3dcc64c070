#include "45_game/font.hpp"

#include <array>
#include <string_view>

namespace steps::game {
namespace {

constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:.!-+@";
constexpr std::size_t glyphsPerRow = 14;

constexpr std::array<std::string_view, 15> fontSheet{
    " ###  ####   #### ####  ##### #####  #### #   #  ###      # #   # #     #   # #   #",
    "#   # #   # #     #   # #     #     #     #   #   #       # #  #  #     ## ## ##  #",
    "##### ####  #     #   # ####  ####  #  ## #####   #       # ###   #     # # # # # #",
    "#   # #   # #     #   # #     #     #   # #   #   #   #   # #  #  #     #   # #  ##",
    "#   # ####   #### ####  ##### #      #### #   #  ###   ###  #   # ##### #   # #   #",

    " ###  ####   ###  ####   #### ##### #   # #   # #   # #   # #   # #####  ###    #  ",
    "#   # #   # #   # #   # #       #   #   # #   # #   #  # #   # #     #  #  ##  ##  ",
    "#   # ####  # # # ####   ###    #   #   # #   # # # #   #     #     #   # # #   #  ",
    "#   # #     #  #  #  #      #   #   #   #  # #  ## ##  # #    #    #    ##  #   #  ",
    " ###  #      ## # #   # ####    #    ###    #   #   # #   #   #   #####  ###   ### ",

    "####  ####  #  #  #####  ###  #####  ###   ###                #           #    # # ",
    "    #     # #  #  #     #         # #   # #   #   #           #           #   #####",
    " ###   ###  ##### ####  ####     #   ###   ####               #    ###  ## ## #####",
    "#         #    #      # #   #   #   #   #     #   #                       #    ### ",
    "##### ####     #  ####   ###    #    ###   ###          #     #           #     #  ",
};

} // namespace

std::uint32_t glyphOf(char character) {
    const std::size_t index = alphabet.find(character);
    std::uint32_t cells = 0;
    for (std::size_t cell = 0; cell < 25 && index != std::string_view::npos; ++cell) {
        if (fontSheet[index / glyphsPerRow * 5 + cell / 5][index % glyphsPerRow * 6 + cell % 5] == '#') {
            cells |= 1u << cell;
        }
    }
    return cells;
}

} // namespace steps::game

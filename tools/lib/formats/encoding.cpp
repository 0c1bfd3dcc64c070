#include "formats/encoding.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"

#include <rapidjson/encodedstream.h>
#include <rapidjson/stringbuffer.h>
#include <utf8.h>

namespace steps {
namespace {

using AnyUnicode = rapidjson::AutoUTF<unsigned>;

} // namespace

// RapidJSON's stream knows an encoding by fixed rules. Detectors that go by statistics, such as ICU's, guess.
Decoded::Decoded(std::string_view bytes) {
    rapidjson::MemoryStream memory{bytes.data(), bytes.size()};
    rapidjson::AutoUTFInputStream<unsigned, rapidjson::MemoryStream> input{memory};
    encoding = input.GetType();
    hasMark = input.HasBOM();
    if (encoding == rapidjson::kUTF8) {
        utf8 = bytes.substr(hasMark ? 3 : 0);
        return;
    }
    rapidjson::StringBuffer output;
    while (input.Peek() != 0 || memory.Tell() < bytes.size()) {
        rapidjson::Transcoder<AnyUnicode, rapidjson::UTF8<>>::Transcode(input, output);
    }
    utf8.assign(output.GetString(), output.GetSize());
}

std::string Decoded::encode(const std::string& text) const {
    rapidjson::StringBuffer bytes;
    rapidjson::AutoUTFOutputStream<unsigned, rapidjson::StringBuffer> output{
        bytes, static_cast<rapidjson::UTFType>(encoding), hasMark};
    if (encoding == rapidjson::kUTF8) {
        return bytes.GetString() + text;
    }
    for (const char32_t letter : utf8::utf8to32(text)) {
        AnyUnicode::Encode(output, letter);
    }
    return {bytes.GetString(), bytes.GetSize()};
}

std::string decodeText(std::string_view bytes) {
    std::string text = replaceAll(replaceAll(Decoded{bytes}.utf8, "\r\n", "\n"), "\r", "\n");
    // Some programs add a byte-order mark to a file that has one, or DOS's end-of-file mark.
    while (text.starts_with("\xEF\xBB\xBF")) {
        text.erase(0, 3);
    }
    if (text.ends_with('\x1A')) {
        text.pop_back();
    }
    return text;
}

std::string readText(const std::filesystem::path& file, std::size_t mostBytes) {
    return decodeText(readFile(file, mostBytes));
}

std::string validUtf8(std::string_view text) {
    return utf8::replace_invalid(text);
}

std::string fitForMarkup(const std::string& text) {
    return replaceAll(replaceAll(printable(validUtf8(text)), "\xEF\xBF\xBE", "?"), "\xEF\xBF\xBF", "?");
}

} // namespace steps

// Both platforms tell whose a file of feedback is by the names that their own download has.
#include "reports/reports.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/text.hpp"
#include "gradebook/match.hpp"
#include "reports/student_pages.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <memory>

namespace steps {
namespace {

/// The same files give the same bytes.
class ZipWriter {
public:
    explicit ZipWriter(bool compress) {
        const auto append = [](archive*, void* bytes, const void* more, std::size_t size) {
            static_cast<std::string*>(bytes)->append(static_cast<const char*>(more), size);
            return static_cast<la_ssize_t>(size);
        };
        archive_write_set_format_zip(archive_.get());
        archive_write_set_options(archive_.get(), compress ? "hdrcharset=UTF-8" : "compression=store");
        archive_write_set_bytes_in_last_block(archive_.get(), 1);
        require(archive_write_open(archive_.get(), &bytes_, nullptr, append, nullptr));
    }

    void add(const std::string& name, const std::string& content) {
        const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry{archive_entry_new(),
                                                                             archive_entry_free};
        archive_entry_set_pathname(entry.get(), fitForMarkup(name).c_str());
        archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
        archive_entry_set_size(entry.get(), static_cast<la_int64_t>(content.size()));
        require(archive_write_header(archive_.get(), entry.get()));
        require(archive_write_data(archive_.get(), content.data(), content.size()));
    }

    std::string finish() {
        require(archive_write_close(archive_.get()));
        return std::move(bytes_);
    }

private:
    void require(la_ssize_t status) const {
        if (status < ARCHIVE_WARN) {
            const char* cause = archive_error_string(archive_.get());
            throw Error{
                fmt::format("cannot pack the feedback: {}.", cause != nullptr ? cause : "no reason given")};
        }
    }

    std::string bytes_;
    std::unique_ptr<archive, int (*)(archive*)> archive_{archive_write_new(), archive_write_free};
};

/// Canvas takes the first two numbers in a name for the student's and the file's. It shows the feedback under
/// the name of the student's own file, so that has to be of the same kind.
bool addForCanvas(ZipWriter& zip, const Marks& marks, const Marked& marked, const std::string& page) {
    for (const auto& [student, file, fileId] : readingsOf(marked.student.upload)) {
        if (student.id != marked.student.id || fileId == 0) {
            continue;
        }
        const bool endsInNumber =
            parseWholeNumber(split(student.name, '_').back()) && !student.name.starts_with("anon_");
        const std::string name =
            endsInNumber
                ? fmt::format("team{}_{}_{}_{}", replaceAll(student.name, "_", ""), student.id, fileId, file)
                : student.upload;
        const bool wasUnpacked = file.find('.') == std::string::npos;
        if (wasUnpacked || lowerCase(file).ends_with(".zip")) {
            ZipWriter inner{/*compress=*/false};
            inner.add("feedback.html", page);
            zip.add(name + (wasUnpacked ? ".zip" : ""), inner.finish());
        } else {
            zip.add(name, studentText(marks, marked));
        }
        return true;
    }
    return false;
}

} // namespace

std::string writeFeedbackArchive(const Marks& marks, const std::vector<std::string>& pages,
                                 MarksFolder& folder) {
    ZipWriter zip{/*compress=*/true};
    std::size_t count = 0;
    std::vector<std::string> leftOut;
    for (std::size_t index = 0; index < pages.size(); ++index) {
        const Marked& marked = marks.submissions[index];
        const Student& student = marked.student;
        const bool isReady = marked.mark.points && !marked.isWithheld && !student.id.empty();
        // From the disk, since the instructor may have edited it.
        const std::string page = isReady ? readFile(folder.path() / pages[index]) : "";
        if (isReady && student.platform == "moodle") {
            // Moodle takes the number from after the first underscore.
            zip.add(fmt::format("{}_{}_assignsubmission_file/feedback.html",
                                replaceAll(replaceAll(bareName(student), "_", " "), "/", " "), student.id),
                    page);
            ++count;
        } else if (isReady && addForCanvas(zip, marks, marked, page)) {
            ++count;
        } else {
            leftOut.push_back(student.name);
        }
    }
    if (count == 0) {
        return "";
    }
    folder.write("feedback.zip", zip.finish());
    return printable(fmt::format(
        "The feedback to upload is {}, for {} submission(s).{}{}", (folder.path() / "feedback.zip").string(),
        count, leftOut.empty() ? "" : " It lacks those that are undecided or have no file there: ",
        fmt::join(leftOut, "; ")));
}

} // namespace steps

#pragma once

#include "gradebook/adjustments.hpp"
#include "gradebook/match.hpp"

namespace steps {

/// A mark that is certain to be this person's.
struct Earned {
    const Person* person = nullptr;
    /// What adjustments.csv calls them.
    std::string key;
    double points = 0;
    /// Whether that has a score or a penalty for them already.
    bool isAdjusted = false;
};

/// Joins submissions, the gradebook's rows and the rows of adjustments.csv.
class Ledger {
public:
    /// The submissions need no results yet. Those from `firstEarlier` on are left from an earlier run. `list`
    /// may be null. Fails where a row of the adjustments could mean two students, or with a list, nobody.
    Ledger(std::vector<Marked>& submissions, std::size_t firstEarlier, const ClassList* list,
           const Adjustments& adjustments);

    /// The files that the instructor has chosen for a submission.
    [[nodiscard]] const std::vector<std::string>& filesOf(std::size_t index) const {
        return accounts_[index].adjustment.files;
    }
    /// Whether anything in the gradebook looks like any submission's row.
    [[nodiscard]] bool fitsList() const;

    struct Settled {
        std::vector<Earned> earned;
        /// Those to whom some submission or adjustment may belong.
        People concerned;
        std::vector<std::string> notes;
    };
    /// Once they have results: gives each submission its mark, and adds to the decisions.
    Settled settle(Marks& marks) const;

private:
    struct Account {
        Match match;
        Adjustment adjustment;
        /// The instructor has said that it goes to no row.
        bool isSetAside = false;
    };

    void assignRows(Account& account, const Adjustment& row) const;
    void file(const Adjustment& row, const std::set<std::size_t>& named);
    void fileForTeam(const Adjustment& row, const People& members);
    [[nodiscard]] std::optional<Decision> doubtOfMark(const Marked& marked,
                                                      const Adjustment& adjustment) const;
    [[nodiscard]] std::optional<Decision> doubtOfRow(const std::vector<Marked>& submissions,
                                                     std::size_t index) const;
    void settlePerson(const Person& person, const Marked& marked, Adjustment adjustment, Marks& marks,
                      Settled& settled) const;

    const ClassList* list_;
    const Adjustments& adjustments_;
    std::size_t firstEarlier_;
    std::vector<Account> accounts_;
    std::map<const Person*, std::set<std::size_t>> claims_;
    /// For one member of a team, or for someone with no submission.
    std::map<const Person*, Adjustment> personal_;
    Adjustment everyone_;
    std::vector<Adjustment> unknown_;
};

} // namespace steps

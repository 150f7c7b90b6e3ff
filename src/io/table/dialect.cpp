// Which delimiter a table of labels has. Labels may hold any of the others, so the rows vote.
#include <array>

#include "io/table/column_names.hpp"
#include "io/table/table_layout.hpp"

namespace pathcount::io {
namespace {

constexpr std::size_t voting_rows = 1000;

struct VotingRow {
  /// With each quoted field as one letter, and without a trailing comment or Python dictionary.
  std::string text;
  std::size_t line;
};

/// Removes the next row from `sample`.
std::string take_masked_row(std::string_view& sample) {
  std::string row;
  std::size_t at = 0;
  bool may_close = true;
  for (; at < sample.size() && sample[at] != '\n'; ++at) {
    const bool opens = sample[at] == '"' && may_close &&
                       (at == 0 || std::string_view(" \t,;|\"").find(sample[at - 1]) != not_found);
    const std::size_t close = opens ? sample.find('"', at + 1) : not_found;
    if (opens && close == not_found) may_close = false;
    row += close == not_found ? sample[at] : 'q';
    if (close != not_found) at = close;
  }
  sample.remove_prefix(std::min(at + 1, sample.size()));
  if (row.ends_with('}')) row.resize(std::min({row.size(), row.find(" {'"), row.find(" {q")}));
  row.resize(std::min(row.size(), row.find(" # ")));
  return row;
}

std::vector<VotingRow> rows_that_vote(const TextReader& reader, std::string_view sample) {
  std::vector<VotingRow> rows;
  for (std::size_t line = reader.line_number() + 1; !sample.empty() && rows.size() < voting_rows;) {
    const char* const start = sample.data();
    std::string_view after = sample;
    const std::string_view first_line = trimmed(take_line(after));
    if (first_line.find_first_not_of(" \t,;") == not_found || reader.is_comment(first_line)) {
      sample = after;
    } else {
      rows.push_back({take_masked_row(sample), line});
    }
    line += std::count(start, sample.data(), '\n');
  }
  return rows;
}

std::size_t word_count(std::string_view text) {
  std::size_t count = 0;
  while (!take_word(text).empty()) ++count;
  return count;
}

/// Whether the row is "1 2 0,5" or the like: `delimiter` only follows fields that blanks separate.
bool follows_spaced_numbers(std::string_view row, char delimiter) {
  std::string_view before = row.substr(0, row.find(delimiter));
  const std::string_view first = take_word(before);
  const std::string_view second = take_word(before);
  if (is_number(first) && is_number(second)) return true;
  take_word(row), take_word(row);
  return delimiter == ',' && !take_word(before).empty() && is_number(take_word(row));
}

bool votes_for(std::string_view row, char delimiter) {
  row = trimmed(row);
  return row.find(delimiter) != not_found && !follows_spaced_numbers(row, delimiter);
}

/// Whether `other` always ends the first two fields before `delimiter` turns up.
bool is_inside_later_fields(std::span<const VotingRow> rows, char delimiter, char other) {
  return std::all_of(rows.begin(), rows.end(), [&](const VotingRow& row) {
    const std::string_view before = std::string_view(row.text).substr(0, row.text.find(delimiter));
    return std::count(before.begin(), before.end(), other) >= 2;
  });
}

Dialect dialect_with_tabs(std::span<const VotingRow> rows) {
  bool spaces_in_fields = false;
  bool empty_fields = false;
  bool same_width = true;
  for (const VotingRow& row : rows) {
    same_width = same_width && word_count(row.text) == word_count(rows[0].text);
    if (!votes_for(row.text, '\t')) continue;
    FieldCursor cursor(row.text, {'\t'});
    while (const auto field = cursor.next()) {
      spaces_in_fields = spaces_in_fields || field->find(' ') != not_found;
      empty_fields = empty_fields || field->empty();
    }
  }
  // Runs of tabs that only line the columns up.
  if (empty_fields && same_width && !spaces_in_fields && word_count(rows[0].text) >= 2) return {};
  // A first row of words that alone has no tab is a title.
  const auto has_tab = [](const VotingRow& row) { return row.text.find('\t') != not_found; };
  const bool title = rows.size() > 2 && !has_tab(rows[0]) &&
                     !follows_spaced_numbers(rows[0].text, '\t') &&
                     std::all_of(rows.begin() + 1, rows.end(), has_tab);
  return {'\t', !spaces_in_fields && !title};
}

/// "a b x,y" could be three words or two cells, and "0,1 0,2" two words or three cells.
void refuse_if_ambiguous(const TextReader& reader, std::span<const VotingRow> rows,
                         char delimiter) {
  const auto spaced_fields = [&](const VotingRow& row) {
    return word_count(std::string_view(row.text).substr(0, row.text.find(delimiter))) >= 3 &&
           word_count(row.text) == word_count(rows[0].text);
  };
  const auto compound_labels = [&](const VotingRow& row) {
    const auto is_compound = [&](std::string_view word) {
      return word.find(delimiter) != not_found && word.front() != delimiter &&
             word.back() != delimiter;
    };
    std::string_view rest = row.text;
    const std::string_view first = take_word(rest);
    const std::string_view second = take_word(rest);
    return is_compound(first) && is_compound(second) &&
           std::count(first.begin(), first.end(), delimiter) ==
               std::count(second.begin(), second.end(), delimiter);
  };
  if (rows.size() < 2 || !(std::all_of(rows.begin(), rows.end(), spaced_fields) ||
                           std::all_of(rows.begin(), rows.end(), compound_labels))) {
    return;
  }
  Row first;
  first.assign(rows[0].text, {delimiter});
  if (find_usual_ends(std::vector<std::string>(first.fields().begin(), first.fields().end())))
    return;
  reader.fail_at(rows[0].line, concat("the fields may be separated by spaces or by '", delimiter,
                                      "': say which with ", reader.flag("delimiter"), " space or ",
                                      reader.flag("delimiter"), " '", delimiter, "'"));
}

template <class Test>
bool all_rows(std::span<const VotingRow> rows, const Test& test) {
  return std::all_of(rows.begin(), rows.end(),
                     [&](const VotingRow& row) { return test(trimmed(row.text)); });
}

/// Whether bars stand by themselves, as in Markdown. Labels such as "sp|P04637" have their own.
bool has_free_bars(std::string_view row) {
  take_word(row);
  return take_word(row) == "|";
}

/// Whether nothing but "::" splits the rows, as in MovieLens. Labels such as "std::sort" have it
/// too.
bool has_double_colons(std::span<const VotingRow> rows) {
  return !rows.empty() && all_rows(rows, [](std::string_view row) {
    return row.find("::") != not_found;
  }) && !all_rows(rows, [](std::string_view row) {
    return row.find_first_of(" \t,;|") != not_found && !is_number(row.substr(0, row.find("::")));
  });
}

/// Removes a comma or semicolon that is only ever the last thing in a row of several words, and
/// returns it. The first and last rows may lack it.
char take_terminator(std::vector<VotingRow>& rows) {
  for (const char mark : {',', ';'}) {
    std::size_t marked = 0;
    const bool only_ends_rows = all_rows(rows, [&](std::string_view row) {
      marked += row.ends_with(mark);
      row.remove_suffix(row.ends_with(mark) ? 1 : 0);
      return row.find(mark) == not_found && (word_count(row) >= 2 || row.find(',') != not_found);
    });
    if (!only_ends_rows || marked < 3 || marked + 2 < rows.size()) continue;
    for (VotingRow& row : rows) std::erase(row.text, mark);
    return mark;
  }
  return '\0';
}

Dialect elected_dialect(const TextReader& reader, std::span<const VotingRow> rows) {
  if (has_double_colons(rows)) return {.delimiter = ':', .doubled = true};
  char best = ' ';
  std::size_t best_votes = 0;
  // Of equals, the one that labels and numbers are less likely to hold wins.
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    const auto votes = static_cast<std::size_t>(std::count_if(
        rows.begin(), rows.end(), [&](const auto& row) { return votes_for(row.text, delimiter); }));
    if (delimiter == '|' && votes != 0 && all_rows(rows, [](std::string_view row) {
          return word_count(row) >= 2 && !row.starts_with('|') && !has_free_bars(row);
        })) {
      continue;
    }
    const bool wins_tie = votes == best_votes && votes != 0 && delimiter == ',' && best == ';' &&
                          is_inside_later_fields(rows, best, delimiter);
    if (votes > best_votes || wins_tie) best = delimiter, best_votes = votes;
  }
  // Titles have no delimiter, so the rows before the first vote do not count against it.
  const auto first_vote = std::find_if(rows.begin(), rows.end(), [&](const VotingRow& row) {
    return votes_for(row.text, best) || follows_spaced_numbers(row.text, best);
  });
  const auto titles = std::min<std::size_t>(first_vote - rows.begin(), 3);
  const bool last_votes = !rows.empty() && votes_for(rows.back().text, best);
  const std::size_t voters = rows.size() - (last_votes && best_votes > 1 ? titles : 0);
  if (best_votes == 0 || 2 * best_votes < voters) return {};
  if (best == '\t') return dialect_with_tabs(rows);
  refuse_if_ambiguous(reader, rows, best);
  return {best};
}

}  // namespace

Dialect detect_dialect(const TextReader& reader, std::string_view sample) {
  std::vector<VotingRow> rows = rows_that_vote(reader, sample);
  const char terminator = take_terminator(rows);
  Dialect dialect = elected_dialect(reader, rows);
  dialect.terminator = terminator;
  return dialect;
}

}  // namespace pathcount::io

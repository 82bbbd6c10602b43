#include "homogenization/input/spreadsheet.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "homogenization/input/helper_program.hpp"
#include "homogenization/input/input_error.hpp"
#include "homogenization/input/text_file.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {

std::string read_table_file(const std::string& path, const std::string& sheet) {
  // A formula counts by its stored value, and a cell shown in percent keeps its sign.
  const std::string script = R"(
import csv, decimal
book = openpyxl.load_workbook(open(sys.argv[1], "rb"), read_only=True, data_only=True)
def text(cell):
    if isinstance(cell.value, (int, float)) and "%" in cell.number_format and '"%' not in cell.number_format:
        return f"{decimal.Decimal(repr(cell.value)).scaleb(2):f}%"
    return "" if cell.value is None else " ".join(str(cell.value).split())
def has_numbers(sheet):
    return any(c.isdigit() for row in sheet.iter_rows() for cell in row for c in text(cell))
for sheet in book.worksheets:
    sheet.reset_dimensions()
sheets = [s for s in book.worksheets if (s.title == sys.argv[2] if sys.argv[2] else has_numbers(s))]
if len(sheets) != 1:
    sys.exit("--sheet must name one of " + ", ".join(repr(s.title) for s in book.worksheets))
sys.stdout.reconfigure(encoding="utf-8")
csv.writer(sys.stdout, delimiter="\t").writerows(map(text, row) for row in sheets[0].iter_rows(min_row=1))
)";
  std::string start(4, '\0');
  if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored))
    std::ifstream(path, std::ios::binary).read(start.data(), 4);
  if (start == "PK\3\4")
    return decode_text(read_with_python("openpyxl", "python3-openpyxl", script, path, sheet), path);
  if (start == "\xD0\xCF\x11\xE0") {
    throw InputError(
        fmt::format("{} is in Excel's old format; save it as .xlsx or CSV", quote(path)));
  }
  if (!sheet.empty())
    throw InputError(fmt::format("{} is no workbook, so --sheet does not belong", quote(path)));
  return read_text_file(path, max_table_bytes);
}

}  // namespace homogenization

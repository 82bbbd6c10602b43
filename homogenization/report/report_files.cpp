#include "homogenization/report/report_files.hpp"

#include <fmt/core.h>

#include <cctype>

#include "homogenization/input/text_file.hpp"
#include "homogenization/output/latex.hpp"
#include "homogenization/output/replacing_file.hpp"
#include "homogenization/report/plots.hpp"
#include "homogenization/report/table_formats.hpp"
#include "homogenization/version.hpp"

namespace homogenization {
namespace {

constexpr std::string_view page = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{0}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; }}
h2 {{ margin-top: 2.5rem; border-bottom: 1px solid #ccc; }}
img {{ width: 37.5rem; max-width: 100%; }}
.note {{ background: #fff6dd; padding: .4rem .8rem; margin: .3rem 0; }}
.scroll {{ overflow-x: auto; margin: 1rem 0; }}
table {{ border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; border-block: 2px solid; }}
caption {{ text-align: left; padding-bottom: .4rem; }}
th {{ border-bottom: 1px solid; }}
th, td {{ padding: .15rem .7rem; text-align: right; white-space: nowrap; }}
.text {{ text-align: left; }}
tr:nth-child(even) {{ background: #f5f5f5; }}
footer {{ margin-top: 2rem; color: #666; font-size: .875rem; }}
</style>
<h1>{0}</h1>
<p>{1}</p>
{2}<footer>Made by homogenize {3}. results.csv has every input and value at full precision.</footer>
</html>
)";

constexpr std::string_view document = R"(\documentclass{{article}}
\usepackage[T1]{{fontenc}}
\IfFileExists{{lmodern.sty}}{{\usepackage{{lmodern}}}}{{}}
\usepackage[a4paper, margin=2cm]{{geometry}}
\usepackage{{booktabs, graphicx}}
\begin{{document}}
\section*{{{}}}
{}.

{}\end{{document}}
)";

/// As an image, in which nothing can run.
std::string data_address(const std::string& svg) {
  std::string address = "data:image/svg+xml,";
  for (const char c : svg) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = (byte < 0x80 && std::isalnum(byte) != 0) ||
                          std::string_view(" .,-=/:()").find(c) != std::string_view::npos;
    address += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return address;
}

/// Writes each part's own files, and gathers the page and the LaTeX document.
struct Writer {
  std::filesystem::path folder;
  std::string html{};
  std::string latex{};
  std::optional<std::string> plot_failure{};

  void add_note(const std::string& note) {
    html += fmt::format("<p class=\"note\">{}</p>\n", escape_html(note));
    latex += escape_latex(note) + "\n\n";
  }

  void add_table(const Table& table, bool folded) {
    replace_file(folder / (table.name + ".csv"), as_csv(table));
    replace_file(folder / (table.name + ".md"), as_markdown(table));
    replace_file(folder / (table.name + ".tex"), as_latex(table));
    html += folded ? "<details><summary>Values of every method</summary>\n" + as_html(table) +
                         "</details>\n"
                   : as_html(table);
    latex += fmt::format("\\input{{{}}}\n", table.name);
  }

  void add_plot(const Plot& plot, const std::string& name) {
    for (const char* ending : {".gp", ".svg", ".pdf"}) remove(folder / (name + ending));
    if (!has_points(plot)) return;
    replace_file(folder / (name + ".gp"), gnuplot_script(plot, name));
    try {
      run_gnuplot(folder / (name + ".gp"));
    } catch (const std::runtime_error& error) {
      if (!plot_failure) add_note(std::string("Plots are missing: ") + error.what());
      plot_failure = error.what();
      return;
    }
    const std::string svg = read_text_file(folder / (name + ".svg"), std::size_t{1} << 30U);
    html += fmt::format("<img alt=\"{}\" src=\"{}\">\n",
                        escape_html(plot.y.label + " against " + plot.x.label), data_address(svg));
    latex += fmt::format("\\begin{{center}}\\includegraphics{{{}.pdf}}\\end{{center}}\n", name);
  }
};

}  // namespace

std::optional<std::string> write_report(const Report& report, const std::filesystem::path& folder) {
  Writer writer{folder / "report"};
  create_directories(writer.folder);
  for (const std::string& note : report.notes) writer.add_note(note);
  if (const Table summary = summary_table(report); !summary.rows.empty())
    writer.add_table(summary, false);
  for (const Report::Panel& panel : report.panels) {
    if (!panel.caption.empty())
      writer.html += fmt::format("<h2>{}</h2>\n", escape_html(panel.caption));
    if (report.panels.size() > 1) writer.latex += "\\clearpage\n";
    const bool compares = panel.has_reference && panel.curves.size() > 1;
    writer.add_plot(values_plot(report, panel), panel.name + "-k");
    if (compares) {
      writer.add_plot(errors_plot(report, panel), panel.name + "-error");
      writer.add_table(errors_table(report, panel), false);
    }
    writer.add_table(values_table(report, panel), compares);
  }
  replace_file(writer.folder / "report.tex", fmt::format(document, escape_latex(report.title),
                                                         escape_latex(report.fixed), writer.latex));
  replace_file(folder / "report.html",
               fmt::format(page, escape_html(report.title), escape_html(report.fixed), writer.html,
                           version()));
  return writer.plot_failure;
}

}  // namespace homogenization

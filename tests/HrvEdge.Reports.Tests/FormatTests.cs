using System.Xml.Linq;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Model;
using HrvEdge.Reports.Pdf;

namespace HrvEdge.Reports.Tests;

public class FormatTests
{
    private static readonly Table Long = new(
        [new("Name", 50), new("Value", 50, Look.Number)],
        [.. Enumerable.Range(0, 120).Select(i => new Row([$"row{i}", "1"]))]);

    [Fact]
    public void Text_stays_text_wherever_it_stands_in_a_page()
    {
        const string Name = "</title><b>R&D \"1\"</b>";
        XElement page = Recordings.Html(new Report(Name, Name,
        [
            new Heading(Name), new Paragraph(Name), new Notice(Name), new Tiles([new(Name, Name, Name)]),
            new Table([new(Name, 50), new("", 50)], [new([Name], Name)]),
            new FigureRow(100, new Figure(Name, Name, null, _ => { }), new Figure(Name, "", Name, _ => { })),
        ]));

        Assert.Equal(17, page.Value.Split(Name).Length - 1);
        Assert.Equal(Name, page.Descendants("svg").Single().Attribute("aria-label")!.Value);
    }

    [Fact]
    public void A_heading_never_ends_a_page()
    {
        for (int rows = 40; rows < 55; rows++)
        {
            Strip[] strips = [.. Strips.Of(
                new Report("T", "S", [Long with { Rows = [.. Long.Rows.Take(rows)] }, new Heading("H"), Long]))];

            List<List<(float Top, Strip Strip)>> pages = PdfDocument.Paginate(strips);

            Assert.All(pages, page => Assert.False(page[^1].Strip.StaysWithNext));
            Assert.All(pages, page => Assert.InRange(page[^1].Top + page[^1].Strip.Height, 1, 1020));
            Assert.Equal(strips, pages.SelectMany(page => page).Select(placed => placed.Strip).Where(strips.Contains));
        }
    }

    [Fact]
    public void Long_words_and_missing_characters_are_set_within_their_width()
    {
        var style = new TextStyle(11, Theme.Light.Text);

        TextBox box = style.Set($"Żółć 心 {new string('w', 80)}", 100);

        Assert.Equal($"Żółć[U+5FC3]{new string('w', 80)}", string.Concat(box.Lines).Replace(" ", ""));
        Assert.All(box.Lines, line => Assert.InRange(style.WidthOf(line), 1, 100));
    }

    [Fact]
    public async Task Another_program_reads_the_text_of_the_PDF()
    {
        string reader = Prerequisite.Program("pdftotext", "poppler-utils");
        using var folder = new TempFolder();
        using (var file = new ReportFile(folder.PathOf("r.pdf"), overwrite: false))
        {
            var figure = new Figure("Poincaré", "", null, chart => chart.X("Density (ms²/Hz)", new(0, 1)));
            file.Write(new Report("Title", "Müller α1", [new FigureRow(100, figure), Long]));
        }

        using var process = new ChildProcess(reader, [folder.PathOf("r.pdf"), "-"]);
        Assert.Equal(0, await process.ExitCodeAsync());
        string text = string.Join('\n', process.Output);
        Assert.All(["Müller α1", "Poincaré", "Density (ms²/Hz)", "row119", "Page 3 of 3"], part =>
            Assert.Contains(part, text));
        Assert.Equal(3, text.Split("Value").Length - 1);
    }

    [Fact]
    public void A_fault_while_drawing_leaves_the_old_file_and_nothing_else()
    {
        using var folder = new TempFolder();
        string path = folder.Write("r.html", "old");
        using (var file = new ReportFile(path, overwrite: true))
        {
            var broken = new Figure("", "", null, _ => throw new IOException());
            Assert.Throws<IOException>(() => file.Write(new Report("", "", [Long, new FigureRow(100, broken)])));
        }

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }
}

using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Headless.XUnit;
using Avalonia.Input;
using Avalonia.Input.Raw;
using Avalonia.Platform.Storage;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Viewer.Review;
using SkiaSharp;

namespace HrvEdge.Viewer.Tests;

public sealed class ReviewTests
{
    private const RawInputModifiers Control = RawInputModifiers.Control;

    [AvaloniaFact]
    public async Task A_deleted_beat_leaves_a_red_band_and_is_put_back_where_it_was()
    {
        await using OpenWindow open = await Recordings.OpenAsync("heart.csv", Recordings.Heart(40));
        OpenRecording recording = open.Model.Files.Review!.Recording;
        double seconds = recording.Found.Beats[5].TimeUs / 1e6;
        Point beat = await open.PointAtAsync(seconds);
        Assert.Contains("No suspect beats", open.Texts);

        open.Click(beat + new Point(5, 0));
        open.Press(PhysicalKey.Delete);
        await open.ShowsAsync("1 suspect beat");
        await open.PointAtAsync(seconds);
        using (SKBitmap screen = open.Screenshot())
        {
            SKColor band = screen.GetPixel((int)beat.X - 30, (int)beat.Y - 40);
            Assert.True(band.Red > band.Green + 30 && band.Red > band.Blue + 30, $"{band}");
        }

        open.Click(beat - new Point(4, 0));
        open.Click(beat - new Point(4, 0));

        Assert.Superset(new HashSet<string> { "No suspect beats", "1 beat added, 1 deleted." }, open.Texts.ToHashSet());
        Assert.Equal(seconds, recording.Track.Beats[5].TimeUs / 1e6, 0.002);
    }

    [AvaloniaFact]
    public async Task Results_follow_edits_undo_and_redo_and_the_saved_edits_give_the_same()
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);
        Assert.Equal("20.0", open.Tile("RMSSD"));

        // Moved back by 20 ms, the beat at 19.99 s turns the differences -20, 20, -20 into -40, 60, -40.
        open.Click(await open.PointAtAsync(19.99));
        for (int i = 0; i < 10; i++)
        {
            open.Press(PhysicalKey.ArrowLeft, RawInputModifiers.Alt);
        }

        double rmssd = Math.Sqrt(((143 * 400) + (40 * 40) + (60 * 60) + (40 * 40)) / 146.0);
        await Wait.Until(() => open.Tile("RMSSD") == $"{rmssd:F1}");
        open.Press(PhysicalKey.Digit2);
        await open.ShowsAsync("1 ectopic");
        Assert.Equal("20.0", open.Tile("RMSSD"));
        open.Press(PhysicalKey.Z, Control);
        await open.ShowsAsync("0 ectopic");
        open.Press(PhysicalKey.Y, Control);
        await open.ShowsAsync("1 ectopic");
        open.Click(open.Named<Button>("Undo"));
        open.Click("Save edits");

        using var input = BeatInput.Open(open.Folder.PathOf("rr.txt"), new InputOptions());
        var beats = new SpanAnalyzer();
        input.Read(beats);
        Assert.Equal(rmssd, beats.Measure(AnalysisSettings.Default).Metrics["rmssd_ms"]!.Value, 0.001);
        Assert.Equal(Recordings.Intervals, File.ReadAllText(open.Folder.PathOf("rr.txt")));
        Assert.DoesNotContain("Save edits", open.Texts);
    }

    [AvaloniaFact]
    public async Task One_key_visits_every_ectopic_beat_and_a_drag_moves_it()
    {
        await using OpenWindow open = await Recordings.OpenAsync("heart.csv", Recordings.Heart(90, ectopics: 0.04));
        ReviewViewModel review = open.Model.Files.Review!;
        Beat[] ectopic = [.. review.Recording.Found.Beats.Where(beat => beat.Label == BeatLabel.Ectopic)];
        Assert.InRange(ectopic.Length, 2, 10);

        foreach (Beat beat in ectopic.Append(ectopic[0]))
        {
            open.Press(PhysicalKey.N);
            Assert.Equal(beat, review.Selection.Beat);
            Assert.True(review.View.Contains(beat.TimeUs / 1e6));
        }

        double seconds = ectopic[0].TimeUs / 1e6;
        open.Drag(await open.PointAtAsync(seconds), await open.PointAtAsync(seconds + 0.07));

        Assert.Equal(seconds + 0.07, review.Selection.Beat!.Value.TimeUs / 1e6, 0.012);
        Assert.Contains($"Suspect beat 1 of {ectopic.Length}", open.Texts);
    }

    [AvaloniaFact]
    public async Task Mouse_and_keys_pan_and_zoom()
    {
        await using OpenWindow open = await Recordings.OpenAsync("heart.csv", Recordings.Heart(100));
        void Shows(double from, double width)
        {
            Assert.Equal(from, open.Model.Files.Review!.View.From, 0.15);
            Assert.Equal(width, open.Model.Files.Review.View.Width, 0.01);
        }

        open.Drag(await open.PointAtAsync(8), await open.PointAtAsync(5));
        Shows(3, 10);
        open.Window.MouseWheel(await open.PointAtAsync(8), new Vector(0, 1));
        Shows(4, 8);
        open.Click(await open.PointAtAsync(60, "Whole recording"));
        Shows(56, 8);
        open.Press(PhysicalKey.PageDown);
        open.Press(PhysicalKey.Minus);
        Shows(60, 16);
        open.Press(PhysicalKey.End);
        open.Press(PhysicalKey.ArrowRight);
        Shows(84, 16);

        open.Click(open.Named<Button>("Keys"));
        Assert.Contains("Pan by a whole view", open.Texts);
        open.Press(PhysicalKey.Escape);
        Assert.DoesNotContain("Pan by a whole view", open.Texts);
    }

    [AvaloniaFact]
    public async Task A_span_is_excluded_included_again_or_analysed_alone()
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);

        open.Drag(await open.PointAtAsync(60.4), await open.PointAtAsync(80.4), RawInputModifiers.Shift);
        open.Click("Exclude");
        await open.ShowsAsync("125 beats");
        open.Click(await open.PointAtAsync(70));
        open.Click("Include again");
        await open.ShowsAsync("150 beats");
        open.Drag(await open.PointAtAsync(60.4), await open.PointAtAsync(80.4), RawInputModifiers.Shift);
        open.Press(PhysicalKey.S);
        await open.ShowsAsync("25 beats:");
        open.Type("Analyse to", "1:40.4");
        open.Press(PhysicalKey.Enter);
        await open.ShowsAsync("50 beats:");
        open.Type("Analyse from", "soon");
        open.Press(PhysicalKey.Enter);

        Assert.Contains("Write a time as 1:30, 1:02:30, 90 or 5m.", open.Texts);
        Assert.Equal(60.4, open.Model.Files.Review!.Recording.Span!.Value.FromUs / 1e6, 0.2);
    }

    [AvaloniaTheory]
    [InlineData("Cancel", true, false)]
    [InlineData("Discard", false, false)]
    [InlineData("Save", false, true)]
    public async Task Closing_with_unsaved_edits_asks_first(string answer, bool staysOpen, bool isSaved)
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);
        open.Press(PhysicalKey.N);
        open.Press(PhysicalKey.Digit3);

        open.Window.Close();
        Assert.Contains("Save the edits to rr.txt?", open.Texts);
        open.Click(answer);

        Assert.Equal(
            (staysOpen, isSaved), (open.Window.IsVisible, File.Exists(open.Folder.PathOf("rr.txt.edits.json"))));
    }

    [AvaloniaFact]
    public async Task Edits_that_cannot_be_saved_are_kept_and_can_go_elsewhere()
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);
        open.Press(PhysicalKey.N);
        open.Press(PhysicalKey.Digit3);
        Directory.CreateDirectory(open.Folder.PathOf("rr.txt.edits.json"));

        open.Window.Close();
        open.Click("Save");

        await open.ShowsAsync("Export can save a copy of the edits elsewhere.");
        Assert.Contains("\"doubtful\"", File.ReadAllText(await open.ExportAsync("A copy of the edits", "copy.json")));
    }

    [AvaloniaFact]
    public async Task A_dropped_file_that_leaves_questions_open_is_previewed_until_they_are_settled()
    {
        await using var open = new OpenWindow();
        string path = open.Folder.Write(
            "bare.txt", string.Join('\n', Recordings.Heart(30).Split('\n')[1..^1].Select(row => row.Split(',')[2])));
        using var data = new DataTransfer();
        data.Add(DataTransferItem.CreateFile((await open.Window.StorageProvider.TryGetFileFromPathAsync(path))!));
        open.Window.DragDrop(new Point(600, 100), RawDragEventType.DragEnter, data, DragDropEffects.Copy);
        open.Window.DragDrop(new Point(600, 100), RawDragEventType.Drop, data, DragDropEffects.Copy);

        await open.ShowsAsync("give “Rate”");
        open.Type("Rate", "125");
        open.Choose("Signal", "PPG");
        await open.ShowsAsync("default detector");
        open.Choose("Detector", "ssf");
        await open.ShowsAsync("ssf detector");
        await open.DrawsAsync("Preview");
        open.Click("Open");

        await open.ShowsAsync("Normal intervals cover");
        Assert.Contains("Pulse rate variability", open.Texts);
        Assert.Equal(70, double.Parse(open.Tile("Heart rate"), null), 1.0);
    }

    [AvaloniaFact]
    public async Task A_recording_opens_marked_as_simulated_with_its_own_beats()
    {
        await using var open = new OpenWindow();
        string kept = Directory.GetFiles(
            Path.Combine(TestData.RepositoryRoot, "tests"), "*.hrvedge", SearchOption.AllDirectories).Min()!;
        File.Copy(kept, open.Picked = open.Folder.PathOf("old.hrvedge"));

        open.Click("Open a file…");

        await open.ShowsAsync("Normal intervals cover");
        await open.PointAtAsync(1);
        Assert.Contains("Simulated, not a person", open.Texts);
        Assert.Equal(70, double.Parse(open.Tile("Heart rate"), null), 2.0);
    }

    [AvaloniaFact]
    public async Task A_file_that_cannot_be_read_is_explained_and_leaves_the_open_one()
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);
        open.Picked = open.Folder.Write("scan.pdf", "%PDF-1.7");

        open.Press(PhysicalKey.O, Control);

        await open.ShowsAsync("scan.pdf: It is a PDF document");
        Assert.Equal("20.0", open.Tile("RMSSD"));
    }
}

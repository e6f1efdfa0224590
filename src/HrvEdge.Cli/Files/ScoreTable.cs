using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using HrvEdge.Analysis.Scoring;

namespace HrvEdge.Cli.Files;

/// <summary>Lays out the scores of records, and their pooled score.</summary>
internal static class ScoreTable
{
    private static readonly (string Key, string Title, int Decimals, Func<BeatScore, double?> Value)[] Columns =
    [
        ("beats", "Beats", 0, score => score.ReferenceBeats),
        ("tp", "TP", 0, score => score.Hits),
        ("fp", "FP", 0, score => score.Extra),
        ("fn", "FN", 0, score => score.Missed),
        ("se_pct", "Se %", 2, score => score.SensitivityPercent),
        ("ppv_pct", "+P %", 2, score => score.PredictivityPercent),
        ("f1_pct", "F1 %", 2, score => score.F1Percent),
        ("der_pct", "DER %", 2, score => score.ErrorRatePercent),
        ("accuracy_pct", "Acc %", 2, score => score.AccuracyPercent),
        ("rr_error_ms", "RR ms", 2, score => score.IntervalErrorMs),
    ];

    public static string Text(IReadOnlyList<(string Record, BeatScore Score)> scores)
    {
        (string Record, BeatScore Score)[] rows = [.. scores, ("Pooled", Pooled(scores))];
        int width = rows.Max(row => row.Record.Length);
        var table = new StringBuilder();
        AddLine("Record", Columns.Select(column => column.Title));
        foreach ((string record, BeatScore score) in rows)
        {
            AddLine(
                record,
                Columns.Select(c => c.Value(score)?.ToString($"F{c.Decimals}", CultureInfo.InvariantCulture) ?? "-"));
        }

        return table.ToString();

        void AddLine(string record, IEnumerable<string> cells) =>
            table.Append(record.PadRight(width)).AppendJoin("", cells.Select(cell => $" {cell,7}")).Append('\n');
    }

    public static string Json(IReadOnlyList<(string Record, BeatScore Score)> scores) =>
        new JsonObject
        {
            ["records"] = new JsonArray([
                .. scores.Select(row => Figures(new JsonObject { ["record"] = row.Record }, row.Score)),
            ]),
            ["pooled"] = Figures([], Pooled(scores)),
        } + "\n";

    private static JsonObject Figures(JsonObject json, BeatScore score)
    {
        foreach ((string key, _, _, Func<BeatScore, double?> value) in Columns)
        {
            json[key] = value(score) is double figure ? Math.Round(figure, 4) : null;
        }

        return json;
    }

    private static BeatScore Pooled(IEnumerable<(string Record, BeatScore Score)> scores) =>
        scores.Aggregate(default(BeatScore), (sum, row) => sum + row.Score);
}

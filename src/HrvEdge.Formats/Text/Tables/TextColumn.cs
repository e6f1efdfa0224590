using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>A column of a table, and how its cells are read.</summary>
internal sealed class TextColumn
{
    private readonly char _groupMark;

    /// <param name="index">Its place, from 0.</param>
    /// <param name="title">What the header calls it; null with no header.</param>
    /// <param name="cells">Its first cells that are not empty.</param>
    public TextColumn(int index, string? title, string[] cells)
    {
        Index = index;
        Title = title;
        Words = ChannelNames.Words(title ?? "");
        HoldsStamps = cells.Count(Stamps.IsStamp) > cells.Length / 2;
        string[] numbers = Array.FindAll(cells, Numbers.IsNumber);
        _groupMark = Numbers.GroupMarkOf(numbers);
        HoldsText = cells.Length > 0 && numbers.Length == 0 && !HoldsStamps;
        List<double> values = [];
        foreach (string cell in cells)
        {
            if (TryRead(cell, out double value, out int decimals))
            {
                values.Add(value);
                Decimals = Math.Max(Decimals, decimals);
            }
        }

        FirstValues = [.. values];
        Steps = [.. values.Zip(values.Skip(1), (a, b) => b - a)];
    }

    public int Index { get; }

    public string? Title { get; }

    public string Name => Title is null or "" ? $"column {Index + 1}" : Title;

    /// <summary>The words of the title, in lower case.</summary>
    public string[] Words { get; }

    public ChannelContent Content => ChannelNames.ContentOf(Title ?? "");

    /// <summary>Whether it has dates or times of day, which are read as seconds.</summary>
    public bool HoldsStamps { get; }

    public bool HoldsText { get; }

    /// <summary>The values of the rows from which the layout was worked out.</summary>
    public double[] FirstValues { get; }

    public double Median => SeriesShape.Median(FirstValues);

    /// <summary>The most decimal places among <see cref="FirstValues"/>.</summary>
    public int Decimals { get; }

    /// <summary>The seconds in one unit, where the cells or the title state it.</summary>
    public double? UnitSeconds =>
        HoldsStamps ? 1
        : Words is ["min" or "minutes"] or ["time", "min" or "minutes"] ? 60
        : Words.Select(TimeUnits.SecondsIn).LastOrDefault(seconds => seconds is not null);

    /// <summary>The volts in one unit, where the title states it. A lone V is a lead.</summary>
    public double? UnitVolts => Words is ["v"] ? null : ChannelNames.VoltsIn(Words.LastOrDefault() ?? "");

    /// <summary>From each of <see cref="FirstValues"/> to the next.</summary>
    public double[] Steps { get; }

    /// <summary>The median step, taken over runs of rows since stamps may come in bursts.</summary>
    public double UsualStep
    {
        get
        {
            int run = Math.Clamp(Steps.Length / 4, 1, 8);
            return SeriesShape.Median(FirstValues.Zip(FirstValues.Skip(run), (a, b) => (b - a) / run));
        }
    }

    /// <summary>Whether the values only rise, as times and counters do, but for the odd wrap or garbled line.</summary>
    public bool Rises => HoldsStamps || (Steps.Count(step => step > 0) is > 0 and int rises
        && Steps.Count(step => step < 0) <= Math.Min(rises / 20, 2 + (rises / 200)));

    public bool IsCalled(string words) => ChannelNames.AnyIn(Words, words);

    public bool TryRead(ReadOnlySpan<char> cell, out double value, out int decimals) =>
        HoldsStamps
            ? Stamps.TryParse(cell, out value, out decimals)
            : Numbers.TryParse(cell, _groupMark, out value, out decimals);
}

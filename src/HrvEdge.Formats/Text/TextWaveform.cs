using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Text.Dialects;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>A table whose columns are sampled channels.</summary>
internal sealed class TextWaveform : WaveformFile
{
    // With units a thousand times apart, only one of them gives a rate from here to a thousand times this.
    private const double LowestHertz = 20;

    private readonly TextTable _table;
    private readonly TextColumn[] _columns;
    private readonly TextColumn[] _clocks;

    public TextWaveform(TextTable table, ColumnRoles roles, double? statedHertz, InputOptions options)
        : base(table.Bytes, table.Dialect.Name ?? "text", options)
    {
        (_table, _clocks, StartTime) = (table, roles.Clocks, table.Dialect.StartTime);
        _columns = Dialect.IsChannel is { } isChannel ? [.. table.Columns.Where(isChannel)] : roles.Values;
        string? misfit = Dialect.IsChannel is not null && table.NamedColumns != table.Columns.Length
            ? $"Its header names {table.NamedColumns} columns, but its rows have {table.Columns.Length}"
            : null;
        if (_columns.Length == 0)
        {
            throw Bytes.Fault(misfit is null
                ? "Its columns hold only times or text, and no signal."
                : $"{misfit}; delete the lines that start with #, and give --rate, --signal and --channel.");
        }

        if (misfit is not null)
        {
            Note($"{misfit}, so a channel may bear another's name.");
        }

        Channels = [.. _columns.Select((column, i) =>
            new FileChannel(table.HasHeader ? i + 1 : column.Index + 1, column.Name, statedHertz)
            {
                Sensor = Dialect.SensorOf?.Invoke(column) ?? "",

                // PLUX users know a channel by its port, as in A2.
                AlsoNumbered = Dialect.IsChannel is null ? column.Index + 1 : (int?)Numbers.FirstIn(column.Name),
            })];
    }

    public override IReadOnlyList<FileChannel> Channels { get; }

    private Dialect Dialect => _table.Dialect;

    protected override ChannelData Read(int channel, SignalKind? kind)
    {
        TextColumn column = _columns[channel];
        double? known = Options.RateHz ?? Channels[channel].RateHz;
        if (known is not null || _clocks is [])
        {
            RefuseHeartRate(column, known);
            known = known ?? throw NoRate();
        }

        TextColumn[] clocks = Dialect.ClockOf?.Invoke(column, _table.Columns) ?? _clocks;
        var survey = new ColumnSurvey(_table, column, clocks, hasRate: known is not null, Note);
        if (survey.Values.Count == 0)
        {
            throw Bytes.Fault($"Channel {Channels[channel]} has no values.");
        }

        CheckStatedRate(Channels[channel].RateHz, survey);
        (long Row, long Missing)[] gaps = GapsOf(survey, known ?? RateFromClock(column, survey));
        Quantiser quantiser = survey.Values.Fit(Math.Pow(10, -survey.Decimals), Note);
        (double? volts, int zero) = Dialect.ScaleOf?.Invoke(column, kind, survey.Decimals == 0)
            ?? (column.UnitVolts, 0);
        return new ChannelData(survey.Blocks(quantiser, gaps), survey.Slots + gaps.Sum(gap => gap.Missing))
        {
            VoltsPerCount = volts * quantiser.Step,
            Baseline = quantiser.CountOfZero(zero),
            MeasuredHz = RateOf(survey),
            Rates = known is null ? ChangesOfRate(survey, gaps) : [],
        };
    }

    private void CheckStatedRate(double? stated, ColumnSurvey survey)
    {
        // A vendor's own header is right, and its other columns are sequence numbers.
        double? measured = Options.RateHz is null && Dialect.Name is null ? RateOf(survey) : null;
        string both = $"Its header gives a rate of {stated:G6} Hz, but '{survey.Clock?.Name}' gives {measured:G6} Hz";
        double mismatch = Math.Abs((measured / stated) - 1 ?? 0);
        if (mismatch > 0.1)
        {
            throw Bytes.Question($"{both}; give the right one with --rate.");
        }

        if (mismatch > 0.005)
        {
            Note($"{both}; the header's is used unless --rate is given.");
        }
    }

    private RateChange[] ChangesOfRate(ColumnSurvey survey, (long Row, long Missing)[] gaps)
    {
        if (survey is not { Clock: { } clock, Axis: { Pace: { Changes: true } pace } axis })
        {
            return [];
        }

        double unit = UnitOf(clock, axis)!.Value;
        Note($"By its stamps the rate varies from {1 / (unit * pace.Periods.Most):G4} to "
            + $"{1 / (unit * pace.Periods.Least):G4} Hz, so beats are timed by them; --rate spaces the rows evenly.");
        List<RateChange> rates = [];
        (int next, long missing) = (0, 0);
        foreach ((long row, double period) in pace.Stretches)
        {
            for (; next < gaps.Length && gaps[next].Row <= row; next++)
            {
                missing += gaps[next].Missing;
            }

            rates.Add(new RateChange(row + missing, (long)Math.Clamp(1e6 / (unit * period), 1, 1e15)));
        }

        return [.. rates];
    }

    private double RateFromClock(TextColumn column, ColumnSurvey survey)
    {
        // Steps of up to 1 with no unit may as well be seconds, and the values then heart rate.
        bool mayBeSlow =
            (Options.UnitSeconds ?? survey.Clock?.UnitSeconds) is null && survey.Axis?.Period is >= 0.1 and <= 1;
        RefuseHeartRate(column, mayBeSlow ? null : RateOf(survey));
        if (survey is not { Clock: { } clock, Axis: { } axis })
        {
            throw NoRate(", and its time stamps are too disordered to give it");
        }

        double hertz = RateOf(survey) ?? throw NoRate($", nor the unit of '{clock.Name}' (which --unit gives)");
        Note($"The rate of {hertz:G6} Hz comes from '{clock.Name}'"
            + (clock.HoldsStamps ? "" : $", read as {TimeUnits.NameOf(UnitOf(clock, axis)!.Value)}")
            + (axis.IsEven ? "." : "; its stamps are uneven, so this is an average, and short losses cannot show."));
        return hertz;
    }

    private double? UnitOf(TextColumn clock, TimeAxis axis) =>
        clock.HoldsStamps ? 1 : Options.UnitSeconds ?? clock.UnitSeconds
        ?? (ColumnRoles.IsCounter(clock) ? null : TimeUnits.Giving(axis.Period, 0.001 / LowestHertz, 1 / LowestHertz));

    private double? RateOf(ColumnSurvey survey) =>
        survey is { Clock: { } clock, Axis: { } axis }
        && 1 / (UnitOf(clock, axis) * axis.Period) is < 1e12 and double hertz
            ? Math.Round(hertz, 4)
            : null;

    private (long Row, long Missing)[] GapsOf(ColumnSurvey survey, double hertz)
    {
        (long Row, long Missing)[] gaps = survey.Axis?.GapsIn(survey.Slots, hertz, Note) ?? [];
        long lost = survey.Slots - survey.Values.Count + gaps.Sum(gap => gap.Missing);
        if (lost > 0)
        {
            Note($"Dropped rows, or cells with no number, leave gaps of {Printable.Count(lost, "sample")} in all.");
        }

        return gaps;
    }

    private void RefuseHeartRate(TextColumn column, double? hertz)
    {
        if (!(hertz >= LowestHertz) && SeriesShape.IsHeartRate(column.FirstValues))
        {
            throw Bytes.Fault(
                ChannelChooser.IsHeartRate($"'{column.Name}'")
                    + (hertz is null ? " If it is a waveform, give --rate." : ""));
        }
    }
}

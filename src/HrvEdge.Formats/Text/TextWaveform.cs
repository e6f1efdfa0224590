using HrvEdge.Core;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>A table whose columns are sampled channels.</summary>
internal sealed class TextWaveform : WaveformFile
{
    // With units a thousand times apart, at most one of them gives a rate from here to a thousand times this.
    private const double LowestHertz = 20;

    private readonly TextTable _table;
    private readonly TextColumn[] _columns;
    private readonly TextColumn[] _clocks;

    public TextWaveform(TextTable table, ColumnRoles roles, double? statedHertz, InputOptions options)
        : base(table.Bytes, table.Dialect.Name ?? "text", options)
    {
        _table = table;
        _clocks = roles.Clocks;
        _columns = table.Dialect.IsChannel is { } isChannel ? Array.FindAll(table.Columns, c => isChannel(c)) : roles.Values;
        StartTime = table.Dialect.StartTime;
        Channels = [.. _columns.Select((column, i) => new FileChannel(table.HasHeader ? i + 1 : column.Index + 1, column.Name, statedHertz)
        {
            Sensor = table.Dialect.SensorOf?.Invoke(column) ?? (roles.Intervals.Contains(column) ? "marker" : ""),
        })];
        if (_columns.Length == 0)
        {
            throw Bytes.Fault("Its columns hold only times or text, and no signal.");
        }
    }

    public override IReadOnlyList<FileChannel> Channels { get; }

    protected override ChannelData Read(int channel, SignalKind? kind)
    {
        TextColumn column = _columns[channel];
        double? known = Options.RateHz ?? Channels[channel].RateHz;
        if (known is null && _clocks.Length == 0)
        {
            RefuseHeartRate(column, null);
            throw NoRate();
        }

        var survey = new ColumnSurvey(_table, column, _table.Dialect.ClockOf?.Invoke(column, _table.Columns) ?? _clocks, Note);
        if (survey.Values.Count == 0)
        {
            throw Bytes.Fault($"Channel {Channels[channel]} has no values.");
        }

        double? measured = Channels[channel].RateHz is null ? RateOf(survey) : null;
        RefuseHeartRate(column, known ?? (survey.Clock?.UnitSeconds is null && survey.Axis?.Period is <= 1 and >= 0.1 ? null : measured));
        double hertz = known ?? measured ?? throw NoRate(survey.Clock is null
            ? ", and its time stamps are too disordered to give it"
            : $", and the unit of '{survey.Clock.Name}' is unclear (--unit states it)");
        if (known is null)
        {
            Note($"The rate of {hertz:G6} Hz comes from '{survey.Clock!.Name}'"
                + (survey.Clock.HoldsStamps ? "" : $", read as {TimeUnits.NameOf(UnitOf(survey)!.Value)}")
                + (survey.Axis!.IsEven ? "." : "; its stamps are uneven, so this is an average and short losses cannot show."));
        }

        (long Row, long Missing)[] gaps = GapsOf(survey, hertz);
        Quantiser quantiser = survey.Values.Fit(Math.Pow(10, -survey.Decimals), Note);
        (double? volts, int zero) = _table.Dialect.ScaleOf?.Invoke(column, kind, survey.Decimals == 0)
            ?? (column.UnitVolts, 0);
        return new ChannelData(survey.Blocks(quantiser, gaps), survey.Slots + gaps.Sum(gap => gap.Missing))
        {
            VoltsPerCount = volts * quantiser.Step,
            Baseline = quantiser.Baseline + (int)(zero / quantiser.Step),
            MeasuredHz = measured,
        };
    }

    private double? UnitOf(ColumnSurvey survey) =>
        survey is not { Clock: { } clock, Axis: { } axis } ? null
        : clock.HoldsStamps ? 1
        : Options.UnitSeconds ?? clock.UnitSeconds
            ?? (ColumnRoles.IsCounter(clock) ? null : TimeUnits.Giving(axis.Period, 0.001 / LowestHertz, 1 / LowestHertz));

    private double? RateOf(ColumnSurvey survey) =>
        1 / (UnitOf(survey) * survey.Axis?.Period) is double hertz && double.IsFinite(hertz) ? Math.Round(hertz, 4) : null;

    private (long Row, long Missing)[] GapsOf(ColumnSurvey survey, double hertz)
    {
        (long Row, long Missing)[] gaps = survey.Axis?.GapsIn(survey.Slots, hertz, Note) ?? [];
        long lost = survey.Slots - survey.Values.Count + gaps.Sum(gap => gap.Missing);
        if (lost > 0)
        {
            Note($"{lost} sample{(lost == 1 ? " is" : "s are")} missing (dropped rows, or cells with no number), kept as gaps.");
        }

        return gaps;
    }

    private void RefuseHeartRate(TextColumn column, double? hertz)
    {
        if (!(hertz >= LowestHertz) && SeriesShape.IsHeartRate(column.FirstValues))
        {
            throw Bytes.Fault(ChannelChooser.IsHeartRate($"'{column.Name}'") + (hertz is null ? " If it is a waveform, give --rate." : ""));
        }
    }
}

using System.Runtime.InteropServices;

namespace HrvEdge.Devices.Timing;

/// <summary>Follows a device's clock by the earliest arrival in each half second of the last two minutes.</summary>
internal sealed class RateEstimator(double nominalHertz)
{
    /// <summary>A rate further than this share from the nominal one is no clock's error.</summary>
    public const double WidestError = 0.2;

    /// <summary>So much signal gives a first estimate.</summary>
    public const double FirstSeconds = 3;

    private const double SlotSeconds = 0.5;
    private const int MostSlots = 256;
    private const int FirstSlots = (int)(FirstSeconds / SlotSeconds);

    // So many slots outweigh an earlier estimate, and prove that a change of the delay has come to stay.
    private const int SureSlots = 20;
    private const double LeastScatter = 0.0005;
    private const double LeastStep = 0.03;
    private const double WidestDrift = 0.005;

    private readonly List<Arrival> _slots = [];

    // The newest slots, while they lie off the line: a backlog that will drain, or else a step.
    private readonly List<Arrival> _strays = [];
    private Arrival? _earliest;
    private long _slotEnd;
    private double _priorPeriod = 1 / nominalHertz;
    private bool _isPriorSure;

    public ArrivalLine Line { get; private set; } = new(default, 1 / nominalHertz, 0);

    /// <summary>Whether arrivals have shown a rate that a clock's error can explain.</summary>
    public bool IsLocked { get; private set; }

    /// <summary>The rate that they show while that is not so.</summary>
    public double? OddHertz { get; private set; }

    /// <summary>How much signal the line rests on.</summary>
    public double Seconds => _slots.Count > 0 ? (_slots[^1].Index - _slots[0].Index) * Line.Period : 0;

    /// <summary>An error in time that the scatter of the arrivals does not explain.</summary>
    public double Tolerance => 4 * Math.Max(Line.Scatter, LeastScatter);

    private bool IsSure => IsLocked && _slots.Count >= SureSlots;

    /// <summary>Whether the line has moved.</summary>
    public bool Add(Arrival arrival)
    {
        bool isSlotOver = _earliest is not null && arrival.Index >= _slotEnd;
        if (isSlotOver)
        {
            CloseSlot();
        }

        if (_earliest is not { } earliest)
        {
            (_earliest, _slotEnd) = (arrival, arrival.Index + (long)Math.Ceiling(SlotSeconds * nominalHertz));
        }
        else if (Line.DelayOf(arrival) < Line.DelayOf(earliest))
        {
            _earliest = arrival;
        }

        return isSlotOver && _strays.Count == 0;
    }

    /// <summary>Takes the newest arrivals into the line now.</summary>
    public void CloseSlot()
    {
        if (_earliest is not { } slot)
        {
            return;
        }

        _earliest = null;
        if (_slots.Count > 0 && slot.Index <= (_strays.Count > 0 ? _strays : _slots)[^1].Index)
        {
            return;
        }

        // An early arrival proves a young line wrong.
        double off = IsSure ? Math.Abs(Line.DelayOf(slot)) : Line.DelayOf(slot);
        if (IsLocked && _slots.Count >= FirstSlots && off > Math.Max(LeastStep, Tolerance))
        {
            AddStray(slot);
            return;
        }

        _strays.Clear();
        _slots.Add(slot);
        _slots.RemoveRange(0, Math.Max(0, _slots.Count - (IsLocked ? MostSlots : SureSlots)));
        Refit();
    }

    /// <summary>Starts a new line, since the indices to come may not continue the old one. The rate is kept.</summary>
    public void Break()
    {
        if (IsSure || !_isPriorSure)
        {
            (_priorPeriod, _isPriorSure) = (Line.Period, IsSure);
        }

        _slots.Clear();
        _strays.Clear();
        _earliest = null;
    }

    private void AddStray(Arrival slot)
    {
        _strays.Add(slot);
        if (_strays.Count < SureSlots)
        {
            return;
        }

        Arrival[] newest = [.. _strays[^SureSlots..]];
        double drift = Math.Abs((ArrivalLine.Fit(newest).Period / Line.Period) - 1);
        if (drift < WidestDrift || !(IsSure || _isPriorSure) || _strays.Count >= MostSlots / 2)
        {
            Break();
            _slots.AddRange(newest);
            Refit();
        }
    }

    private void Refit()
    {
        ReadOnlySpan<Arrival> slots = CollectionsMarshal.AsSpan(_slots);
        double period = _priorPeriod;
        if (slots.Length >= (_isPriorSure ? SureSlots : FirstSlots))
        {
            ArrivalLine fit = ArrivalLine.Fit(slots);
            bool isPlausible = Math.Abs((fit.Period * nominalHertz) - 1) <= WidestError * fit.Period * nominalHertz;
            IsLocked |= isPlausible;
            OddHertz = IsLocked ? null : 1 / fit.Period;

            // The fit counts as far as its departure from what was known stands out of the scatter.
            double departure = (fit.Period - period) * (slots[^1].Index - slots[0].Index);
            double ratio = departure / (4 * Math.Max(fit.Scatter, LeastScatter));
            double weight = Math.Pow(ratio, 4) / (1 + Math.Pow(ratio, 4));
            period = isPlausible ? period + (weight * (fit.Period - period)) : Line.Period;
        }

        Line = ArrivalLine.Under(slots, period);
    }
}

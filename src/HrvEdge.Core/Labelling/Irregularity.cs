using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Labelling;

/// <summary>
/// Recognises a rhythm such as atrial fibrillation, whose intervals say nothing about the sinus node: most of them
/// differ much from the one before. Deep breathing does that too, but it repeats itself, and so is let through.
/// </summary>
internal sealed class Irregularity
{
    private const int Memory = 32;
    private const int LeastSteps = 10;

    // The median step between intervals, in thousandths, that starts and that ends it.
    private const int StartStep = 110;
    private const int EndStep = 80;

    // Autocorrelations of the steps, in percent.
    private const int Repeats = 45;
    private const int Alternates = -85;

    private readonly RecentValues _sizes = new(Memory);
    private readonly int[] _steps = new int[Memory];
    private int _next;
    private int _calmSteps;

    public bool IsIrregular { get; private set; }

    /// <summary>Takes two adjacent intervals between beats of sinus shape.</summary>
    public void Add(int beforeUs, int intervalUs, bool hasPWaves)
    {
        int step = (int)(((long)intervalUs - beforeUs) * 2000 / ((long)intervalUs + beforeUs));
        _sizes.Push(Abs(step));
        _steps[_next] = Clamp(step, -500, 500);
        _next = (_next + 1) % Memory;

        // A few calm steps in a row end it sooner than the median would.
        _calmSteps = Abs(step) < EndStep / 2 ? _calmSteps + 1 : 0;
        if (_calmSteps >= 6 && IsIrregular)
        {
            Forget();
        }

        IsIrregular = !hasPWaves
            && _sizes.Count >= LeastSteps
            && _sizes.Percentile(50) > (IsIrregular ? EndStep : StartStep)
            && !FollowsBreathing();
    }

    public void Forget()
    {
        _sizes.Clear();
        _calmSteps = 0;
        IsIrregular = false;
    }

    /// <summary>Breathing makes steps smooth or periodic. Alternation is periodic too, but it is bigeminy.</summary>
    private bool FollowsBreathing()
    {
        int next = Autocorrelation(1);
        if (next < Alternates)
        {
            return false;
        }

        bool repeats = next > 0;
        for (int lag = 3; lag <= 7 && !repeats; lag++)
        {
            repeats = Autocorrelation(lag) > Repeats + (IsIrregular ? 15 : 0);
        }

        return repeats;
    }

    /// <summary>Of the steps, in percent.</summary>
    private int Autocorrelation(int lag)
    {
        int product = 0;
        int energy = 1;
        for (int age = 1; age + lag <= _sizes.Count; age++)
        {
            int later = _steps[(_next + Memory - age) % Memory];
            int earlier = _steps[(_next + (2 * Memory) - age - lag) % Memory];
            product += later * earlier;
            energy += (later * later) + (earlier * earlier);
        }

        return (int)(200L * product / energy);
    }
}

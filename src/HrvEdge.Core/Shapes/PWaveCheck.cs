using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Labelling;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

/// <summary>
/// Compares the 170 ms before a QRS complex with their running average. An early atrial beat has the usual QRS complex
/// but another P wave, while a sinus beat that breathing brought forward has the usual one.
/// </summary>
internal sealed class PWaveCheck(EcgTrace trace)
{
    // Samples between the end of the wave and the main deflection.
    private const int Clearance = 8;
    private const int Memory = 8;

    // Shortfalls of the correlation from 1, in 1024ths.
    private const int SameMisfit = 150;
    private const int ChangeStep = 16;
    private const int OtherMisfit = 300;
    private const int UnreadableMisfit = 120;

    private readonly Template _average = new();
    private readonly int[] _wave = new int[Template.Length];
    private int _beats;
    private bool _changing;

    public bool IsReadable => _average.Id != 0 && _average.Misfit < UnreadableMisfit;

    /// <summary>
    /// Learns from a beat that was on time. P waves change slowly, so once known every fourth will do.
    /// </summary>
    public void Learn(long position, int family)
    {
        if (family != _average.Id)
        {
            _average.Id = family;
            _average.Beats = 0;
            _average.Misfit = UnreadableMisfit;
        }

        if (_average.Beats < Memory || _changing || (++_beats & 3) == 0)
        {
            int misfit = Misfit(position);
            _changing = misfit > OtherMisfit && IsReadable;
            int step = (_average.Misfit / 4) + 1;
            _average.Misfit += _average.Beats == 0
                ? 0
                : Clamp(misfit - _average.Misfit, -step, _changing ? 2 * step + ChangeStep : step);
            _average.Beats = Min(_average.Beats + 1, Memory);
            _average.Blend(_wave, _average.Beats);
        }
    }

    public Look Judge(long position, int family)
    {
        if (family != _average.Id || !IsReadable)
        {
            return Look.Usual;
        }

        int misfit = Misfit(position);
        return misfit < SameMisfit ? Look.Sinus : misfit > OtherMisfit ? Look.Odd : Look.Usual;
    }

    private int Misfit(long position)
    {
        const int Last = Template.Length - 1;
        long first = Trace.Nearest(position) - Clearance - Template.Length;

        // Baseline wander and the tail of a T wave show here as a tilt.
        int start = trace.Smooth(first) + trace.Smooth(first + 1);
        int tilt = (trace.Smooth(first + Last) + trace.Smooth(first + Last - 1) - start) / (2 * (Last - 1));
        for (int i = 0; i <= Last; i++)
        {
            _wave[i] = (trace.Smooth(first + i) - (tilt * i)) >> 1;
        }

        return Match.Perfect - _average.Correlate(_wave);
    }
}

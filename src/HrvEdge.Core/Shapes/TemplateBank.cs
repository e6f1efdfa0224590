using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

/// <summary>The few kinds of beat seen lately, the most sinus-like first.</summary>
internal sealed class TemplateBank
{
    public const int Slots = 5;

    private const int AverageMemory = 12;

    // With each beat the weights lose one part in two to these powers.
    private const int WeightFade = 5;
    private const int OnTimeFade = 4;

    private const int FirstMisfit = 20;

    private readonly Trace _trace;
    private readonly Template[] _templates = new Template[Slots];
    private readonly long[] _products;
    private readonly int[] _window;
    private readonly int[] _beat = new int[Template.Length];
    private int _lastId;

    public TemplateBank(Trace trace)
    {
        _trace = trace;

        // One more lag at each end, to interpolate with.
        _products = new long[(2 * trace.Traits.Lags) + 3];
        _window = new int[_products.Length + Template.Length - 1];
        for (int i = 0; i < Slots; i++)
        {
            _templates[i] = new Template();
        }
    }

    public Template Dominant => _templates[0];

    /// <summary>No shape has repeated often enough to be relied on.</summary>
    public bool IsLearning => Dominant.Beats < 3;

    public Template this[int rank] => _templates[rank];

    /// <summary>Finds the best fit of a template near an index.</summary>
    public Match Fit(Template template, long index)
    {
        // A wide beat's envelope can peak far from its centre, and then the best fit lies beyond the lags tried.
        Match match = FitAround(template, index);
        long found = Trace.Nearest(match.Position);
        return Abs(found - index) > _trace.Traits.Lags && match.Correlation > _trace.Traits.ChanceCorrelation
            ? FitAround(template, found)
            : match;
    }

    /// <summary>Averages a beat into the template that it matched.</summary>
    public void Absorb(Template template, long position)
    {
        // Leaning towards the template's own peak keeps it centred over weeks.
        int[] values = template.Values;
        int sign = template.PointsDown ? -1 : 1;
        int lean = PeakOffset(
            sign * values[Template.Half - 1], sign * values[Template.Half], sign * values[Template.Half + 1]);
        template.Beats = Min(template.Beats + 1, AverageMemory);
        template.Blend(Cut(position + (lean / 4)), template.Beats);
    }

    /// <summary>Starts a template on a beat, in place of the least used one.</summary>
    public Match Start(long index, int height)
    {
        Template template = _templates[Slots - 1];
        for (int rank = Slots - 2; rank > 0; rank--)
        {
            template = _templates[rank].Weight < template.Weight ? _templates[rank] : template;
        }

        long position = Locate(index);
        template.Id = _lastId = (_lastId & 0xFFFFFF) + 1;
        template.Height = height;
        template.Weight = template.OnTimeWeight = 0;
        template.Misfit = FirstMisfit;
        template.Beats = 1;
        template.Blend(Cut(position), 1);
        return new Match
        {
            Template = template,
            TemplateId = template.Id,
            Correlation = Match.Perfect,
            Position = position,
            IsNew = true,
        };
    }

    /// <summary>The position of the main deflection near an index, for a beat that no template fits.</summary>
    public long Locate(long index)
    {
        SampleHistory shape = _trace.Shape;
        long centre = _trace.MainDeflection(index);
        int sign = shape[centre] < 0 ? -1 : 1;
        return (centre << Trace.PositionBits)
            + PeakOffset(sign * shape[centre - 1], sign * shape[centre], sign * shape[centre + 1]);
    }

    /// <summary>Counts a beat for a template, or for none, and lets the others fade.</summary>
    public void Credit(Template? template, bool onTime)
    {
        for (int rank = 0; rank < Slots; rank++)
        {
            Template each = _templates[rank];
            each.Weight += (each == template ? 256 : 0) - (each.Weight >> WeightFade);
            each.OnTimeWeight += (each == template && onTime ? 256 : 0) - (each.OnTimeWeight >> OnTimeFade);
        }

        for (int rank = Slots - 1; rank > 0; rank--)
        {
            Template lower = _templates[rank];
            if (lower.OnTimeWeight > _templates[rank - 1].OnTimeWeight || _templates[rank - 1].Id == 0)
            {
                _templates[rank] = _templates[rank - 1];
                _templates[rank - 1] = lower;
            }
        }
    }

    /// <summary>Whether a template is the dominant one, or has lately been on time about as often.</summary>
    public bool IsSinus(Template template) => template.OnTimeWeight * 2 >= Dominant.OnTimeWeight;

    /// <summary>Shrinks the dominant template's lead, so that a few beats of another shape can take over.</summary>
    public void Loosen()
    {
        for (int rank = 0; rank < Slots; rank++)
        {
            _templates[rank].OnTimeWeight = Min(_templates[rank].OnTimeWeight, 256 * (rank == 0 ? 2 : 1));
        }
    }

    public void Forget()
    {
        for (int rank = 0; rank < Slots; rank++)
        {
            Template template = _templates[rank];
            template.Id = template.Weight = template.OnTimeWeight = template.Beats = 0;
        }
    }

    private Match FitAround(Template template, long index)
    {
        Ring shape = _trace.Shape.Ring;
        int[] window = _window;
        int lags = _products.Length;
        long first = index - (lags / 2) - Template.Half;
        for (int i = 0; i < window.Length; i++)
        {
            window[i] = shape[(int)first + i];
        }

        Lanes.Correlate(template.Values, window, _products);
        int best = 1;
        for (int lag = 2; lag < lags - 1; lag++)
        {
            best = _products[lag] > _products[best] ? lag : best;
        }

        long sum = 0;
        long energy = 0;
        for (int i = best; i < best + Template.Length; i++)
        {
            sum += window[i];
            energy += (long)window[i] * window[i];
        }

        int offset = PeakOffset(_products[best - 1], _products[best], _products[best + 1]);
        long peak = _products[best] + (((_products[best + 1] - _products[best - 1]) * offset) >> 10);
        long norm = Sqrt(energy - (sum / Template.Length * sum));
        return new Match
        {
            Template = template,
            TemplateId = template.Id,
            Correlation = (int)Clamp((peak >> (Template.NormBits - 10)) / Max(1, norm), 0, Match.Perfect),
            Position = ((first + Template.Half + best) << Trace.PositionBits) + offset,
        };
    }

    private int[] Cut(long position)
    {
        Ring shape = _trace.Shape.Ring;
        int[] beat = _beat;
        int first = (int)(position >> Trace.PositionBits) - Template.Half;
        long fraction = position & ((1 << Trace.PositionBits) - 1);
        for (int i = 0, here = shape[first]; i < beat.Length; i++)
        {
            int next = shape[first + i + 1];
            beat[i] = here + (int)(((next - here) * fraction) >> Trace.PositionBits);
            here = next;
        }

        return beat;
    }
}

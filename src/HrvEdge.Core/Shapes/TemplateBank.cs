using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

/// <summary>How well a template fits a stretch of the trace, and where.</summary>
internal struct Match
{
    public const int Perfect = 1024;

    public Template? Template;

    /// <summary>Pearson's correlation in 1024ths.</summary>
    public int Correlation;

    public long Position;
}

/// <summary>The few kinds of beat seen lately, the most sinus-like first.</summary>
internal sealed class TemplateBank
{
    private const int Slots = 5;
    private const int LongestReach = 10;

    private readonly Trace _trace;
    private readonly Template[] _templates = new Template[Slots];
    private readonly int[] _window = new int[Template.Length + (2 * LongestReach) + 2];
    private readonly long[] _products = new long[(2 * LongestReach) + 3];
    private readonly int[] _beat = new int[Template.Length];
    private int _lastId;
    public static int Blend = 12, Fade = 5, OnFade = 4;

    public TemplateBank(Trace trace)
    {
        _trace = trace;
        for (int i = 0; i < Slots; i++)
        {
            _templates[i] = new Template();
        }
    }

    public static int Count => Slots;

    public Template Dominant => _templates[0];

    public Template this[int rank] => _templates[rank];

    /// <summary>Finds the best fit of a template within <paramref name="reach"/> samples of an index.</summary>
    public Match Fit(Template template, long index, int reach)
    {
        SampleHistory shape = _trace.Shape;
        int[] window = _window;
        int[] values = template.Values;
        int lags = (2 * reach) + 3;
        long first = index - reach - 1 - Template.Half;
        for (int i = 0; i < lags + Template.Length - 1; i++)
        {
            window[i] = shape[first + i];
        }

        int best = 1;
        for (int lag = 0; lag < lags; lag++)
        {
            long product = 0;
            for (int i = 0; i < values.Length; i++)
            {
                product += (long)values[i] * window[lag + i];
            }

            _products[lag] = product;
            if (lag > 1 && lag < lags - 1 && product > _products[best])
            {
                best = lag;
            }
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
            Correlation = (int)Clamp((peak >> (Template.NormBits - 10)) / Max(1, norm), 0, Match.Perfect),
            Position = ((first + Template.Half + best) << Trace.PositionBits) + offset,
        };
    }

    /// <summary>Averages a beat into the template that it matched.</summary>
    public void Absorb(Template template, long position)
    {
        // Leaning towards the template's own peak keeps it centred over weeks.
        int[] values = template.Values;
        int sign = values[Template.Half] < 0 ? -1 : 1;
        int lean = PeakOffset(
            sign * values[Template.Half - 1], sign * values[Template.Half], sign * values[Template.Half + 1]);
        template.Beats = Min(template.Beats + 1, 1000);
        template.Blend(Cut(position + (lean / 4)), Min(template.Beats, Blend));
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
        template.Misfit = 30;
        template.Beats = 1;
        template.Blend(Cut(position), 1);
        return new Match { Template = template, Correlation = Match.Perfect, Position = position };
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
            each.Weight += (each == template ? 256 : 0) - (each.Weight >> Fade);
            each.OnTimeWeight += (each == template && onTime ? 256 : 0) - (each.OnTimeWeight >> OnFade);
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

    public void Reset()
    {
        for (int rank = 0; rank < Slots; rank++)
        {
            Template template = _templates[rank];
            template.Id = template.Weight = template.OnTimeWeight = template.Beats = 0;
        }
    }

    private int[] Cut(long position)
    {
        SampleHistory shape = _trace.Shape;
        long first = (position >> Trace.PositionBits) - Template.Half;
        long fraction = position & ((1 << Trace.PositionBits) - 1);
        for (int i = 0; i < Template.Length; i++)
        {
            int here = shape[first + i];
            _beat[i] = here + (int)(((shape[first + i + 1] - here) * fraction) >> Trace.PositionBits);
        }

        return _beat;
    }
}

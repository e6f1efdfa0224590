using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Labelling;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

/// <summary>
/// Times each beat by its template, says whether its shape is the usual one, and keeps the templates up.
/// </summary>
internal sealed class ShapeJudge(Trace trace, TemplateBank bank, Clutter clutter)
{
    // Correlations, in 1024ths. A misfit is a correlation's shortfall from 1.
    private const int NoiseAllowance = 40;
    private const int AllowancePerMisfit = 4;
    private const int MostAllowance = 120;
    private const int OddMisfits = 4;
    private const int LeastOddMisfit = 12;
    private const int NoiselessMisfit = 9;

    // Heights and ratios, in 256ths of an octave. The margins lie under Traits.ClearRatio.
    private const int LearnMargin = 60;
    private const int FaintMargin = 200;
    private const int OddHeight = 128;
    private const int ClutterHeight = 160;
    private const int ClearClutter = 120;
    private const int UnclearClutter = 400;

    // A shape that has come on time this often is sinus too, as when a bundle-branch block comes and goes.
    private const int SettledWeight = 4 * 256;
    private const int LostUs = 3_000_000;

    private readonly Traits _traits = trace.Traits;
    private readonly PWaveCheck? _pWaves = trace is EcgTrace ecg ? new PWaveCheck(ecg) : null;
    private long _lastUs = -1;
    private long _lastIntervalUs;
    private long _lastClearUs;
    private int _lastHeight;

    public Sighting Judge(Peak peak)
    {
        clutter.Add(peak.Index, peak.Height);
        bool clear = peak.Ratio >= _traits.ClearRatio && clutter.Level < ClearClutter;
        Match match = Recognise(peak, clear);
        Template? template = match.Template;
        long timeUs = trace.TimeUs(trace.Fiducial(match.Position));
        long intervalUs = _lastUs < 0 ? 0 : timeUs - _lastUs;
        Credit(template, timeUs, intervalUs, clear);

        Look look = LookOf(peak, match, clear);
        if (look == Look.Usual && _pWaves != null && !clutter.IsHigh)
        {
            // Only an early beat needs the check.
            if (intervalUs * 16 < _lastIntervalUs * 15)
            {
                look = _pWaves.Judge(match.Position, match.TemplateId);
            }
            else if (template == bank.Dominant)
            {
                _pWaves.Learn(match.Position, match.TemplateId);
            }
        }

        if (template != null && !match.IsNew)
        {
            Learn(template, match, peak.Height);
        }

        _lastUs = timeUs;
        _lastIntervalUs = intervalUs;
        _lastHeight = peak.Height;
        return new Sighting
        {
            TimeUs = timeUs,
            Look = look,
            Family = match.TemplateId,
            JitterUs = (int)Sqrt((long)_traits.JitterVariance * (match.Misfit - NoiselessMisfit)),
            HasPWaves = _pWaves != null && _pWaves.IsReadable,
            FollowsQuiet = _pWaves != null && clear && clutter.WasQuiet,
        };
    }

    public void Restart()
    {
        clutter.Restart();
        _lastUs = -1;
        _lastIntervalUs = _lastClearUs = 0;
    }

    /// <summary>
    /// Takes the first template that fits well enough, so that a run of beats keeps to one. If none does, the beat
    /// starts a template, or in noise is left without.
    /// </summary>
    private Match Recognise(Peak peak, bool clear)
    {
        Match best = default;
        for (int rank = 0; rank < TemplateBank.Slots; rank++)
        {
            Template template = bank[rank];
            if (template.Id != 0)
            {
                Match match = peak.Match.TemplateId == template.Id ? peak.Match : bank.Fit(template, peak.Index);

                // Noise, and a beat that varies much by nature, each lower the bar.
                int allowance =
                    Max(clear ? 0 : NoiseAllowance, Min(template.Misfit * AllowancePerMisfit, MostAllowance));
                if (match.Correlation >= _traits.SameCorrelation - allowance)
                {
                    return match;
                }

                best = match.Correlation > best.Correlation ? match : best;
            }
        }

        bool learnable = bank.IsLearning
            ? peak.Ratio >= _traits.PlainRatio
            : peak.Ratio >= _traits.ClearRatio - LearnMargin && !clutter.IsHigh;
        return learnable
            ? bank.Start(peak.Index, peak.Height)
            : new Match
            {
                Position = best.Correlation >= _traits.ChanceCorrelation ? best.Position : bank.Locate(peak.Index),
            };
    }

    private Look LookOf(Peak peak, Match match, bool clear)
    {
        Template? template = match.Template;
        if (template == null || !(bank.IsSinus(template) || template.OnTimeWeight > SettledWeight))
        {
            return clear ? Look.Different : Look.Unclear;
        }

        int heightOff = Abs(peak.Height - template.Height);
        if (peak.Ratio < _traits.ClearRatio - FaintMargin
            || clutter.Level >= UnclearClutter
            || (clutter.IsHigh && heightOff > ClutterHeight))
        {
            return Look.Unclear;
        }

        bool odd = match.Misfit > LeastOddMisfit + (OddMisfits * template.Misfit) || heightOff > OddHeight;
        return odd && clear ? Look.Odd : Look.Usual;
    }

    private void Learn(Template template, Match match, int height)
    {
        if (clutter.IsHigh)
        {
            template.Height += (height - template.Height) / 32;
            return;
        }

        // Two beats in a row at a new height mean that the gain has changed.
        bool jumped = Abs(height - template.Height) > 256 && Abs(height - _lastHeight) < 100;
        template.Height += (height - template.Height) / (jumped ? 1 : 4);
        template.Misfit += Clamp(match.Misfit - template.Misfit, -1, 1);
        bank.Absorb(template, match.Position);
    }

    /// <summary>Ectopic beats come early, so the shape that comes on time is the sinus one, even in bigeminy.</summary>
    private void Credit(Template? template, long timeUs, long intervalUs, bool clear)
    {
        // After a disturbance the electrodes may sit elsewhere, and the sinus beat look different.
        if (timeUs - _lastClearUs > LostUs)
        {
            bank.Loosen();
        }

        _lastClearUs = clear || template == bank.Dominant ? timeUs : _lastClearUs;
        if (!clutter.IsHigh || template == bank.Dominant || bank.IsLearning)
        {
            bank.Credit(template, onTime: intervalUs * 8 >= _lastIntervalUs * 7);
        }
    }
}

namespace HrvEdge.Devices.Links;

/// <summary>Takes a frame, with the least number of frames that its sequence number says were lost before it.</summary>
internal delegate void FrameFound(int lostBefore, ReadOnlySpan<int> samples);

/// <summary>
/// Finds the frames in a stream of bytes. A wrong alignment can pass a checksum, so after any damage or jump it slides
/// on byte by byte until several frames in a row are valid and in sequence. Those frames are kept.
/// </summary>
internal sealed class FrameLock(IFrameFormat format, FrameFound found) : IFrameReader
{
    private readonly int[] _samples = new int[format.ChannelCount];
    private int? _expected;
    private bool _isLocked;

    public int Read(ref ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = bytes;
        int frames = 0;
        while (rest.Length >= format.Length * (_isLocked ? 1 : format.FramesToLock))
        {
            ReadOnlySpan<byte> frame = rest[..format.Length];
            if (!IsPadding(frame) && format.Check(frame) is int sequence
                && (_isLocked ? sequence == _expected : StartsRun(rest, sequence)))
            {
                format.Unpack(frame, _samples);
                found((sequence - (_expected ?? sequence) + format.SequencePeriod) % format.SequencePeriod, _samples);
                _expected = (sequence + 1) % format.SequencePeriod;
                _isLocked = true;
                rest = rest[format.Length..];
                frames++;
            }
            else
            {
                // After a mere jump in the sequence, the same frame may start the next run.
                rest = _isLocked ? rest : rest[1..];
                _isLocked = false;
            }
        }

        bytes = rest;
        return frames;
    }

    // Zeros pass any checksum that starts from 0, so they are believed only while the signal already rests at 0.
    private bool IsPadding(ReadOnlySpan<byte> frame) =>
        !frame.ContainsAnyExcept((byte)0) && (!_isLocked || _samples.AsSpan().ContainsAnyExcept(0));

    private bool StartsRun(ReadOnlySpan<byte> bytes, int sequence)
    {
        for (int i = 1; i < format.FramesToLock; i++)
        {
            if (format.Check(bytes.Slice(i * format.Length, format.Length)) != (sequence + i) % format.SequencePeriod)
            {
                return false;
            }
        }

        return true;
    }
}

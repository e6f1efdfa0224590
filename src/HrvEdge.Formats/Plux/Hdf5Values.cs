using System.Runtime.InteropServices;
using HrvEdge.Formats.Text.Tables;
using PureHDF;
using PureHDF.Selections;

namespace HrvEdge.Formats.Plux;

/// <summary>
/// Reads HDF5 values of whatever type they were stored in. PureHDF converts no types and finds its generic methods by
/// reflection, so every type that is read here must be listed in PureHDF.rd.xml for the native build.
/// </summary>
internal static class Hdf5Values
{
    public static string TextOf(IH5Object owner, string key) =>
        Find(owner, key) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } text
            ? Printable.Of(text.Read<string[]>().FirstOrDefault())
            : "";

    public static double[] Reals(IH5Object owner, string key)
    {
        if (Find(owner, key) is not { Type.Class: H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint } stored)
        {
            return Numbers.FirstIn(TextOf(owner, key)) is double number ? [number] : [];
        }

        return stored.Type.Size switch
        {
            1 => Decode(stored.Read<byte[]>(), stored.Type),
            2 => Decode(MemoryMarshal.AsBytes<ushort>(stored.Read<ushort[]>()), stored.Type),
            4 => Decode(MemoryMarshal.AsBytes<uint>(stored.Read<uint[]>()), stored.Type),
            _ => Decode(MemoryMarshal.AsBytes<ulong>(stored.Read<ulong[]>()), stored.Type),
        };
    }

    /// <summary>Some rows of a data set's first column.</summary>
    public static double[] Rows(IH5Dataset column, ulong first, ulong count)
    {
        HyperslabSelection rows = column.Space.Rank == 1 ? new(first, count) : new(2, [first, 0], [count, 1]);
        return column.Type.Size switch
        {
            1 => Decode(column.Read<byte[]>(rows), column.Type),
            2 => Decode(MemoryMarshal.AsBytes<ushort>(column.Read<ushort[]>(rows)), column.Type),
            4 => Decode(MemoryMarshal.AsBytes<uint>(column.Read<uint[]>(rows)), column.Type),
            _ => Decode(MemoryMarshal.AsBytes<ulong>(column.Read<ulong[]>(rows)), column.Type),
        };
    }

    private static IH5Attribute? Find(IH5Object owner, string key) =>
        owner.AttributeExists(key) && owner.Attribute(key) is var found
        && found.Space.Dimensions.Aggregate(1.0, (count, length) => count * length) <= Limits.Channels
            ? found
            : null;

    private static double[] Decode(ReadOnlySpan<byte> raw, IH5DataType type)
    {
        bool isReal = type.Class == H5DataTypeClass.FloatingPoint;
        bool isSigned = !isReal && type.FixedPoint.IsSigned;
        int size = type.Size;
        double[] values = new double[raw.Length / size];
        for (int i = 0; i < values.Length; i++)
        {
            ReadOnlySpan<byte> bytes = raw[(i * size)..];
            values[i] = size switch
            {
                8 => isReal ? BitConverter.ToDouble(bytes) : BitConverter.ToInt64(bytes),
                4 => isReal ? BitConverter.ToSingle(bytes)
                : isSigned ? BitConverter.ToInt32(bytes)
                : (double)BitConverter.ToUInt32(bytes),
                2 => isReal ? (double)BitConverter.ToHalf(bytes)
                : isSigned ? BitConverter.ToInt16(bytes)
                : BitConverter.ToUInt16(bytes),
                _ => isSigned ? (sbyte)bytes[0] : bytes[0],
            };
        }

        return values;
    }
}

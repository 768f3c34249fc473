"""The bytes on the air: IEEE 802.15.4 data frames (R13), and ADUP's frames within them."""

import struct
from dataclasses import dataclass

BROADCAST = 0xFFFF
INFINITE_RANK = 255
MAX_ROUTE_ID = 255
PACKET_ID_BYTES = 4

_MAC_HEADER = struct.Struct("<HBHHH")
MAC_HEADER_BYTES = _MAC_HEADER.size
_DATA_CONTROL = 0x9841
_ACK_REQUEST = 0x0020
_FRAME_PENDING = 0x0010
_VERSION_2006 = 0x1000
# These bits do not move any field of the header, so a sender may set them as it likes.
_FREE_BITS = _ACK_REQUEST | _FRAME_PENDING | _VERSION_2006

_BEACON, _UPWARD, _DOWNWARD = 0x30, 0x31, 0x32
_UPWARD_TRAILER = struct.Struct(">HHBH")


@dataclass(frozen=True)
class MacFrame:
    sequence: int
    pan_id: int
    destination: int
    source: int
    payload: bytes


@dataclass(frozen=True)
class Beacon:
    rank: int


@dataclass(frozen=True)
class Upward:
    hop_limit: int
    data: bytes
    source: int
    destination: int
    next_hop: int
    serial: int


@dataclass(frozen=True)
class Downward:
    offset: int
    route: tuple[int, ...]
    data: bytes


Frame = Beacon | Upward | Downward


def encode_mac(frame: MacFrame) -> bytes:
    control = _DATA_CONTROL if frame.destination == BROADCAST else _DATA_CONTROL | _ACK_REQUEST
    header = _MAC_HEADER.pack(
        control, frame.sequence, frame.pan_id, frame.destination, frame.source
    )
    return header + frame.payload


def decode_mac(raw: bytes) -> MacFrame | None:
    """None for all but a data frame between short addresses, which alone can carry ADUP."""
    if len(raw) < MAC_HEADER_BYTES:
        return None
    control, sequence, pan_id, destination, source = _MAC_HEADER.unpack_from(raw)
    if control | _FREE_BITS != _DATA_CONTROL | _FREE_BITS:
        return None
    return MacFrame(sequence, pan_id, destination, source, raw[MAC_HEADER_BYTES:])


def encode(frame: Frame) -> bytes:
    if isinstance(frame, Beacon):
        return bytes([_BEACON, frame.rank])
    if isinstance(frame, Upward):
        trailer = _UPWARD_TRAILER.pack(
            frame.source, frame.destination, frame.next_hop, frame.serial
        )
        return bytes([_UPWARD, frame.hop_limit]) + frame.data + trailer
    return bytes([_DOWNWARD, len(frame.route), frame.offset, *frame.route]) + frame.data


def decode(raw: bytes) -> Frame | None:
    """None for a malformed frame (A1)."""
    if len(raw) == 2 and raw[0] == _BEACON:
        return Beacon(raw[1])
    if len(raw) >= 2 + _UPWARD_TRAILER.size and raw[0] == _UPWARD:
        end = len(raw) - _UPWARD_TRAILER.size
        return Upward(raw[1], raw[2:end], *_UPWARD_TRAILER.unpack_from(raw, end))
    if len(raw) >= 3 and raw[0] == _DOWNWARD:
        length, offset = raw[1], raw[2]
        end = 3 + length
        if offset < length and end <= len(raw):
            return Downward(offset, tuple(raw[3:end]), raw[end:])
    return None


def packet_id(data: bytes) -> int | None:
    """None for data that no application made: another node may put anything in a frame."""
    if len(data) < PACKET_ID_BYTES:
        return None
    return int.from_bytes(data[:PACKET_ID_BYTES], "big") or None

//! Decoders of interleaved frames: symbol i of a frame belongs to word i mod I.
//!
//! With g = gcd(L, I), lane l only ever holds words that equal l modulo g. So g plain decoders of L/g lanes work side
//! by side. If g = I that is all. Otherwise each decodes I/g words in turn, between two buffers that reorder the frame.

mod buffer;
mod counter;
mod gang;
mod reader;
mod rotator;
mod shape;
mod statuses;
mod walker;
mod writer;

pub use shape::Shape;

use crate::decoder::Decoder;
use crate::kit::*;
use crate::stream::CorePorts;
use buffer::Buffer;
use gang::Gang;
use shape::Order;

/// The decoder of such frames. For a depth of 1 it is the plain one.
pub fn decoder(shape: &Shape) -> Box<dyn Stage<CorePorts>> {
    let decoders: Box<dyn Stage<CorePorts>> = match shape.decoders {
        1 => Box::new(Decoder::new(&shape.layout)),
        _ => Box::new(Gang::new(shape)),
    };
    if shape.turns == 1 {
        return decoders;
    }
    let (deinterleaver, interleaver) = (Buffer::new(shape, Order::Frame), Buffer::new(shape, Order::Words));
    Box::new(Reordered {
        io: CorePorts::new(&deinterleaver.s_axis.shape(), &interleaver.m_axis.shape()),
        _latency: deinterleaver.latency() + decoders.latency() + interleaver.latency(),
        deinterleaver,
        decoder: decoders,
        interleaver,
    })
}

#[derive(LogicBlock)]
struct Reordered {
    io: CorePorts,
    deinterleaver: Buffer,
    decoder: Box<dyn Stage<CorePorts>>,
    interleaver: Buffer,
    _latency: usize,
}

stage!(Reordered, CorePorts);

impl Logic for Reordered {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, deinterleaver, decoder, interleaver);
        self.deinterleaver.reset.next = self.io.reset.val();
        Wires::join(&mut self.deinterleaver.s_axis, &mut self.io.s_axis);
        self.io.s_axis_ready.next = self.deinterleaver.s_axis_ready.val();

        self.decoder.reset.next = self.io.reset.val();
        Wires::join(&mut self.decoder.s_axis, &mut self.deinterleaver.m_axis);
        self.deinterleaver.m_axis_ready.next = self.decoder.s_axis_ready.val();

        self.interleaver.reset.next = self.io.reset.val();
        Wires::join(&mut self.interleaver.s_axis, &mut self.decoder.m_axis);
        self.decoder.m_axis_ready.next = self.interleaver.s_axis_ready.val();

        Wires::join(&mut self.io.m_axis, &mut self.interleaver.m_axis);
        self.interleaver.m_axis_ready.next = self.io.m_axis_ready.val();
    }
}

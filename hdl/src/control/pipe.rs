//! A delay line that can wait.

use crate::kit::*;

/// Gives out a row of buses a fixed number of enabled cycles later, which may be none.
///
/// The first bus says whether the row is valid, and reset clears it all along the line.
#[derive(LogicBlock)]
pub struct Pipe {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub enable: Flag<In>,
    pub d: Buses<In>,
    pub q: Buses<Out>,
    line: Registers,
    columns: Param,
    cycles: Param,
}

impl Pipe {
    pub fn new(widths: &[usize], cycles: usize) -> Self {
        Self {
            clock: ClockIn::default(),
            reset: Flag::default(),
            enable: Flag::default(),
            d: Buses::of(widths),
            q: Buses::of(widths),
            line: Registers::of(&widths.repeat(cycles)),
            columns: widths.len().into(),
            cycles: cycles.into(),
        }
    }
}

impl Logic for Pipe {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, line);
        for cell in 0..self.line.d.len() {
            if !self.enable.val() {
                self.line.d[cell].next = self.line.q[cell].val();
            } else if cell < self.columns.val() {
                self.line.d[cell].next = self.d[cell].val();
            } else {
                self.line.d[cell].next = self.line.q[cell - self.columns.val()].val();
            }
        }
        for cycle in 0..self.cycles.val() {
            if self.reset.val() {
                self.line.d[cycle * self.columns.val()].next = 0.into();
            }
        }
        for column in 0..self.columns.val() {
            if self.cycles.val() == 0 {
                self.q[column].next = self.d[column].val();
            } else {
                self.q[column].next =
                    self.line.q[(self.cycles.val() - 1) * self.columns.val() + column].val();
            }
        }
    }
}

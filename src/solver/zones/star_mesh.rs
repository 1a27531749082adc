//! Nodes are eliminated by turning each star of conductances into a mesh:
//!
//! ```text
//! gᵢⱼ ← gᵢⱼ + gᵢ·gⱼ/Σg
//! ```
//!
//! Nothing is subtracted, so a weak tie to earth keeps its digits beside the strongest bond.

use std::ops::Range;

/// Conductances between a few nodes. The last of them is earth.
pub struct Mesh {
    nodes: usize,
    /// Row by row. Only what is above the diagonal is used.
    siemens: Vec<f64>,
    /// J: the fixed current into each node.
    pub injected_a: Vec<f64>,
}

/// A node at the time of its elimination. Its potential is (J + I)/Σg + Σ share·v.
#[derive(Clone, Debug)]
pub struct Star {
    /// 1/Σg.
    pub ohm: f64,
    /// J/Σg.
    pub fixed_v: f64,
    pub rays: Range<u32>,
}

/// From a star to a later node other than earth.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub to: usize,
    /// g/Σg.
    pub share: f64,
}

/// The nodes that have been eliminated, in order.
#[derive(Clone, Debug, Default)]
pub struct Stars {
    pub stars: Vec<Star>,
    rays: Vec<Ray>,
}

impl Stars {
    #[inline(always)]
    pub fn rays_of(&self, star: &Star) -> &[Ray] {
        &self.rays[star.rays.start as usize..star.rays.end as usize]
    }
}

impl Mesh {
    pub fn new(nodes: usize) -> Self {
        Self { nodes, siemens: vec![0.0; nodes * nodes], injected_a: vec![0.0; nodes] }
    }

    pub fn add(&mut self, [a, b]: [usize; 2], siemens: f64) {
        self.siemens[a.min(b) * self.nodes + a.max(b)] += siemens;
    }

    /// The later nodes that a node is joined to, each with the conductance.
    pub fn links(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        let row = self.siemens[node * self.nodes..][..self.nodes].iter().copied();
        row.enumerate().skip(node + 1).filter(|(_, siemens)| *siemens != 0.0)
    }

    /// Eliminates the first `count` nodes.
    pub fn eliminate(&mut self, count: usize) -> Stars {
        let mut done = Stars::default();
        let mut links = Vec::new();
        for node in 0..count {
            links.clear();
            links.extend(self.links(node));
            let ohm = 1.0 / links.iter().map(|(_, siemens)| siemens).sum::<f64>();

            let first = done.rays.len() as u32;
            for (position, &(to, siemens)) in links.iter().enumerate() {
                let share = siemens * ohm;
                for &(other, other_s) in &links[position + 1..] {
                    self.add([to, other], share * other_s);
                }
                self.injected_a[to] += share * self.injected_a[node];
                if to + 1 < self.nodes {
                    done.rays.push(Ray { to, share });
                }
            }
            let rays = first..done.rays.len() as u32;
            done.stars.push(Star { ohm, fixed_v: self.injected_a[node] * ohm, rays });
        }
        done
    }
}
